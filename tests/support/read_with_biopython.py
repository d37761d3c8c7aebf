"""Prints a line of JSON for each file named: its records' id, description, seq and qual."""

import gzip
import json
import sys

from Bio.SeqIO.FastaIO import SimpleFastaParser
from Bio.SeqIO.QualityIO import FastqGeneralIterator

for path in sys.argv[1:]:
    with (gzip.open if path.endswith("gz") else open)(path, "rt") as file:
        parse = FastqGeneralIterator if ".fastq" in path else SimpleFastaParser
        print(json.dumps([[*(title.split(None, 1) + [""])[:2], seq, qual[0] if qual else None]
                          for title, seq, *qual in parse(file)]))
