"""Other programs' hits in a file of corpora.write_fasta, as sets of (row, start, end, strand)."""

import io
import os
import re
import subprocess
import tempfile

from measure import output_of


def emboss(program, path, pattern, *flags):
    report = output_of(program, "-sequence", path, "-pattern", pattern, *flags,
                       "-rformat", "excel", "-stdout", "-auto")
    rows = [line.split("\t") for line in report.splitlines() if not line.startswith("SeqName")]
    return {(int(row), int(start), int(end), strand) for row, start, end, _, strand, *_ in rows}


def fuzznuc(path, pattern, mismatches=0):
    return emboss("fuzznuc", path, pattern, "-complement", "-pmismatch", str(mismatches))


def fuzzpro(path, pattern):
    return emboss("fuzzpro", path, pattern)


def seqkit(path, pattern, *flags):
    report = output_of("seqkit", "locate", "--hide-matched", "-p", pattern, *flags, path)
    rows = [line.split("\t") for line in report.splitlines()[1:]]
    return {(int(row), int(start), int(end), strand) for row, _, _, strand, start, end in rows}


def ps_scan(path, pattern, *flags):
    report = output_of("ps_scan.pl", "-p", pattern.rstrip("."), *flags, "-o", "pff", path)
    rows = [line.split("\t") for line in report.splitlines()]
    return {(int(row), int(start), int(end), "+") for row, start, end, *_ in rows}


def bowtie(path, probes, mismatches):
    """All hits of a list instead, as a set of (row, the probe's index, start, strand)."""
    with tempfile.TemporaryDirectory() as folder:
        output_of("bowtie-build", path, f"{folder}/x")
        report = output_of("bowtie", "-v", str(mismatches), "-a", "-x", f"{folder}/x", "-c",
                           ",".join(probes))
    rows = [line.split("\t") for line in report.splitlines()]
    return {(int(row), int(probe), int(start) + 1, strand)
            for probe, strand, row, start, *_ in rows}


def cutadapt(path, *flags):
    """Each row's best match instead, as {row: (start, end, errors, adapter's name)}."""
    report = output_of("cutadapt", "--quiet", *flags, "--info-file", "-", "-o", os.devnull, path)
    rows = [line.split("\t") for line in report.splitlines()]
    return {int(row[0]): (int(row[2]) + 1, int(row[3]), int(row[1]), row[7])
            for row in rows if row[1] != "-1"}


def ours(connection, pattern, algo):
    return set(connection.execute(
        "SELECT id, start, end, strand FROM t, pm_matches(seq, ?, ?)", (pattern, algo)))


def primersearch(path, primers, percent):
    """Its products instead, as a list of (row, start, end, the forward primer's strand)."""
    report = subprocess.check_output(
        ["primersearch", "-seqall", path, "-infile", "/dev/stdin", "-mismatchpercent", str(percent),
         "-stdout", "-auto"], input="pair %s %s\n" % primers, text=True)
    found = re.findall(r"Sequence: (\d+).*?(\S+) hits forward strand at (\d+).*?length: (\d+)",
                       report, re.DOTALL)
    return [(int(row), int(start), int(start) + int(size) - 1,
             "+" if re.fullmatch(re.sub(r"\[\w+\]|\?", ".", primer), primers[0]) else "-")
            for row, primer, start, size in found]


def getorf(path, kind, shortest):
    report = output_of("getorf", "-sequence", path, "-find", str(kind), "-minsize", str(shortest),
                       "-stdout", "-auto")
    found = [map(int, numbers) for numbers in re.findall(r">(\d+)_\d+ \[(\d+) - (\d+)", report)]
    return {(row, min(ends), max(ends), "+" if ends[0] < ends[1] else "-") for row, *ends in found}


def transeq(path, frame):
    """Each row's residues instead."""
    report = output_of("transeq", "-sequence", path, "-frame", str(frame), "-alternative",
                       "-stdout", "-auto")
    return ["".join(record.splitlines()[1:]) for record in report.split(">")[1:]]


def reverse_complement(text):
    return text[::-1].translate(str.maketrans("ACGT", "TGCA"))


def biopython_scores(matrix):
    """Of a matrix in JASPAR's brackets, with our default pseudocount and rounding."""
    from Bio import motifs
    counts = motifs.read(io.StringIO(f">matrix\n{matrix}\n"), "jaspar").counts
    scores = counts.normalize(pseudocounts=0.025).log_odds()
    for base in "ACGT":
        scores[base] = [round(score, 3) for score in scores[base]]
    return scores
