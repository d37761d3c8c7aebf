"""Prints a line of JSON for each flat file named: its entries' id, description, seq and whether
they are circular, or null if Biopython refuses it."""

import gzip
import io
import json
import sys
from pathlib import Path

from Bio import SeqIO
from Bio.SeqRecord import SeqRecord

FORMATS = {"GenBank": "genbank", "EMBL": "embl", "SwissProt": "swiss", "NBRF": "pir"}


def id_of(entry: SeqRecord) -> str:
    """Biopython takes the full stop of an empty field for an accession."""
    if entry.id != ".":
        return entry.id
    if entry.name == "Exported":
        return entry.annotations["keywords"][0].replace(" ", "_")
    return entry.name


for path in map(Path, sys.argv[1:]):
    contents = path.read_bytes()
    while contents.startswith(b"\x1f\x8b"):
        contents = gzip.decompress(contents)
    kind = "imgt" if ".imgt" in path.name else FORMATS[path.parent.name]
    try:
        rows = [[id_of(entry), entry.description, str(entry.seq) if entry.seq.defined else None,
                 {"circular": 1, "linear": 0}.get(entry.annotations.get("topology"))]
                for entry in SeqIO.parse(io.StringIO(contents.decode(), newline=None), kind)]
    except ValueError:
        rows = None
    print(json.dumps(rows, ensure_ascii=False))
