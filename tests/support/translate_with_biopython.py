"""Prints each genetic code's number, all codons of bases and some of codes, and their residues.
Then the codons that start a gene, and those that end one."""

import itertools
import warnings

from Bio.Data import CodonTable
from Bio.Seq import Seq

warnings.simplefilter("ignore")  # about the codes in which a stop can be a residue
for number, table in CodonTable.unambiguous_dna_by_id.items():
    has_doubles = any(codon in table.forward_table for codon in table.stop_codons)
    letters = "ACGT" if has_doubles else "ACGTRYMSN"
    bases = "".join(map("".join, itertools.product(letters, repeat=3)))
    print(number, bases, Seq(bases).translate(number),
          ",".join(sorted(table.start_codons)), ",".join(sorted(table.stop_codons)))
