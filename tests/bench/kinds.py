"""Six-frame search, regular expressions and weight matrices, against what people use for them."""

import functools
import random
import re

import corpora
import peers
import searchers
from genome import each_set
from measure import (at_least, at_most, figure, heading, milliseconds, once, output_of, race, row,
                     shell)

EXPRESSIONS = {
    "G-quadruplexes": "G{3,}(N{1,7}G{3,}){3}",
    "repeats of an unknown unit": r"(N{2,6}?)\1{4,}",
    "open reading frames": "ATG(?:N{3})*?(?:TAA|TAG|TGA)",
    "those of 100 codons": "ATG(?:(?!TAA|TAG|TGA)N{3}){99,}(?:TAA|TAG|TGA)",
    "telomeric repeats": "(TTAGGG){2,}",
    "guides, by a look-ahead": "N{20}(?=NGG)",
    "after a look-behind": "(?<=TATA[AT]A)N{20,30}CA",
    "runs of A and T": "[AT]{30,}",
}
DENSE_EXPRESSIONS = {"`CG`": "CG", "`A+`": "A+"}


def genome_peptides(count=10000):
    """Of 7 to 30 residues, from seeded random places of the genomes' first frames."""
    connection, chance, chosen = corpora.connect(":memory:"), random.Random(1), {}
    for piece in corpora.draw(corpora.rows("genomes"), 90, 4 * count):
        peptide, = connection.execute("SELECT pm_translate(?)", (piece,)).fetchone()
        peptide = peptide[:chance.randint(7, 30)]
        if not re.search("[*XBZJ]", peptide):
            chosen[peptide] = True
    return list(chosen)[:count]


def run_translate():
    heading("10,000 peptides in the genomes", "algo", "ms", "transeq, ms",
            "the search of its output, ms", "share of their time", in_manual=True,
            caption="""The peptides have 7 to 30 residues and come from the genomes. One search in
            six frames is compared with two steps: EMBOSS transeq, and then a `protein` search of
            its output. All three are whole processes on FASTA files.""")
    path, frames = corpora.fasta("genomes"), corpora.WORK / "frames.fa"
    peptides = corpora.made_once("peptides.fa",
                                 lambda draft: corpora.write_fasta(draft, genome_peptides()))

    def search(algo, file):
        return shell(":memory:", f"""
            CREATE VIRTUAL TABLE p USING pm_patterns({algo});
            INSERT INTO p(pattern) SELECT seq FROM pm_fastx({corpora.quoted(peptides)});
            SELECT count(*) FROM pm_fastx({corpora.quoted(file)}), p(seq)""")

    def transeq():
        return output_of("transeq", "-auto", "-frame", "6", "-sequence", path, "-outseq", frames)
    transeq()
    for words in "", " il":
        ours, theirs = search("translate" + words, path), search("protein" + words, frames)
        hits = theirs()
        times = race({"ours": (ours, hits), "transeq": (transeq, ""), "theirs": (theirs, hits)}, 5)
        row(f"`translate{words}`", *map(milliseconds, times.values()),
            at_most(times["ours"] / (times["transeq"] + times["theirs"]), 0.5))


def run_regex():
    heading("Regular expressions on the chromosome", "job", "instruction set", "hits", "ms",
            "PCRE2, ms", "times as long", keys=2, in_manual=True,
            caption="""The hits of [these expressions](../tests/bench/kinds.py) are counted on both
            strands, in memory. PCRE2 runs JIT-compiled on each whole strand, in upper case, with
            the reverse complement made beforehand. sqlite-pm spends a little more time on each
            match, so it is slower where an expression matches every few letters.""")
    text = corpora.rows("chromosome")[0]
    rows, strands = searchers.Rows([text]), searchers.Rows([text, peers.reverse_complement(text)])
    for name, pattern in (EXPRESSIONS | DENSE_EXPRESSIONS).items():
        theirs = searchers.pcre2(pattern.replace("N", "[ACGTN]"))
        hits = theirs(strands)
        ours = each_set(lambda: searchers.ours(pattern, "dna regex"))
        jobs = {isa: (lambda count=count: count(rows), hits) for isa, count in ours.items()}
        times = race(jobs | {"theirs": (lambda: theirs(strands), hits)}, 5)
        for isa in ours:
            row(name, isa, f"{hits:,}", milliseconds(times[isa]), milliseconds(times["theirs"]),
                at_most(times[isa] / times["theirs"], 1.2))


def threshold_of(matrix):
    explained, = corpora.connect(":memory:").execute("SELECT pm_explain(?, 'matrix')",
                                                     (matrix,)).fetchone()
    return float(re.search(r"scores from (\S+)", explained)[1])


def run_one_matrix(texts, rows):
    heading("One matrix in the genomes", "positions", "instruction set", "hits", "GB/s",
            "Biopython, GB/s", "times as fast", keys=2, in_manual=True,
            caption="""The hits of JASPAR's matrices from `emboss-test` are counted on both strands,
            in memory, at `p=0.0001`. Biopython's `search` runs once, and finds the same number of
            hits.""")
    by_width = {len(text.split("]")[0].split()) - 2: text for text in corpora.matrix_library(10)}
    for width in 12, max(by_width):
        matrix = by_width[width]
        scores, least = peers.biopython_scores(matrix), threshold_of(matrix) - 0.0005
        hits, theirs = once(lambda: sum(1 for text in texts for _ in scores.search(text, least)))
        ours = each_set(lambda: searchers.ours(matrix, "matrix"))
        times = race({isa: (lambda count=count: count(rows), hits) for isa, count in ours.items()})
        for isa, taken in times.items():
            row(width, isa, f"{hits:,}", figure(rows.size / taken / 1e9),
                figure(rows.size / theirs / 1e9), at_least(theirs / taken, 400))


def run_library(rows):
    heading("1,000 matrices in the genomes", "instruction set", "ms each, compiling included",
            "ms alone, already compiled", "times as long",
            caption="""The library is JASPAR's ten and copies with their positions shuffled. It is
            searched as one set, against one matrix after another.""")
    library = corpora.matrix_library(1000)

    @functools.cache
    def hits():
        return sum(searchers.ours(matrix, "matrix")(rows) for matrix in library)

    def measure():
        alone = [searchers.ours(matrix, "matrix") for matrix in library]
        return race({"set": (lambda: searchers.our_set(library, "matrix")(rows), hits()),
                     "alone": (lambda: sum(count(rows) for count in alone), hits())}, 5).values()
    for isa, (together, alone) in each_set(measure).items():
        row(isa, figure(together), figure(alone), at_most(together / alone, 1))


def run():
    run_translate()
    run_regex()
    texts = corpora.rows("genomes")
    rows = searchers.Rows(texts)
    run_one_matrix(texts, rows)
    run_library(rows)
