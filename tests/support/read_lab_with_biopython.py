"""Prints a line of JSON for each Sanger trace, SnapGene or .2bit file named: its records' id, seq,
qual and whether they are circular."""

import gzip
import json
import sys
from pathlib import Path

from Bio import SeqIO

FORMATS = {"Abi": "abi", "SnapGene": "snapgene", "TwoBit": "twobit"}


def row(path, kind, record):
    is_unnamed = kind == "snapgene" or record.id == "<unknown id>"
    scores = record.letter_annotations.get("phred_quality")
    return [path.name.split(".")[0] if is_unnamed else record.id,
            str(record.seq.upper() if kind == "snapgene" else record.seq),
            scores and "".join(chr(33 + score) for score in scores),
            {"circular": 1, "linear": 0}.get(record.annotations.get("topology"))]


for path in map(Path, sys.argv[1:]):
    kind = FORMATS[path.parent.name]
    with (gzip.open if path.suffix == ".gz" else open)(path, "rb") as file:
        print(json.dumps([row(path, kind, record) for record in SeqIO.parse(file, kind)]))
