"""Prints a line of JSON for each flat or SnapGene file named: for each feature its type,
strand, parts and qualifiers. The line is null if Biopython refuses the file or a location."""

import gzip
import io
import json
import sys
from pathlib import Path

from Bio import SeqIO
from Bio.SeqFeature import UnknownPosition


def entries(contents):
    if contents[5:13] == b"SnapGene":
        return SeqIO.parse(io.BytesIO(contents), "snapgene")
    text = contents.decode()
    kind = ("genbank" if "LOCUS  " in text else "imgt" if "IMGT" in text
            else "swiss" if " AA;" in text and " MW;" in text else "embl")
    return SeqIO.parse(io.StringIO(text, newline=None), kind)


def position(place, offset):
    return None if isinstance(place, UnknownPosition) else int(place) + offset


def qualifiers(feature):
    """Biopython keeps a UniProt feature's id apart, and has its own keys for the description of the
    old format and for SnapGene's segments."""
    found = {key: list(map(str, values)) if isinstance(values, list) else [values]
             for key, values in feature.qualifiers.items() if key != "parts"}
    if isinstance(feature.qualifiers.get("description"), str):
        found["note"] = list(filter(None, found.pop("description")))
    if feature.id not in (None, "<unknown id>"):
        found["id"] = [feature.id]
    return sorted([key, value] for key, values in found.items() for value in values)


def row(feature):
    parts = [part for part in feature.location.parts if not part.ref]
    strands = {part.strand for part in parts}
    return [feature.type, {1: "+", -1: "-"}.get(strands.pop()) if len(strands) == 1 else None,
            [[position(part.start, 1), position(part.end, 0)] for part in parts],
            qualifiers(feature)]


for path in map(Path, sys.argv[1:]):
    contents = path.read_bytes()
    while contents.startswith(b"\x1f\x8b"):
        contents = gzip.decompress(contents)
    try:
        rows = [row(feature) for entry in entries(contents) for feature in entry.features]
    except (ValueError, AttributeError, AssertionError):
        rows = None
    print(json.dumps(rows, ensure_ascii=False))
