"""Sweeps of the row's length, for places where a longer row costs more for each letter."""

import itertools
import os
import re
import time

import corpora
import searchers
from measure import at_most, figure, heading, row

WIDTHS = [30, 50, 100, 150, 300, 500, 700, 1000, 1500, 3000, 5000, 10_000, 30_000, 100_000]
LETTERS = 600_000


def sweep(title, text, patterns, algo):
    """The widths take turns, and each keeps its least time. A step that is too steep may be noise,
    so it gets more rounds."""
    count = (searchers.our_set(patterns, algo) if len(patterns) > 1 else
             searchers.ours(patterns[0], algo))
    span = 20 if re.search("regex|prosite|matrix", algo) else len(patterns[0])
    cuts = {width: searchers.Rows(corpora.cut(text, width)) for width in WIDTHS if width > span}
    costs = dict.fromkeys(cuts, float("inf"))

    def rise(step):
        return costs[step[1]] / costs[step[0]] * (1 - span / step[0]) / (1 - span / step[1])

    for rounds in range(12):
        for width, rows in cuts.items():
            started = time.perf_counter()
            if count(rows) < 0:
                raise SystemExit(f"{title} failed in rows of {width}")
            costs[width] = min(costs[width], (time.perf_counter() - started) * 1e9 / rows.size)
        shorter, longer = worst = max(itertools.combinations(cuts, 2), key=rise)
        if rounds >= 2 and rise(worst) <= 1.15:
            break
    if os.environ.get("PM_POINTS"):
        print(*(f"{width}: {figure(cost)}" for width, cost in costs.items()))
    row(title, f"{len(patterns):,}", figure(costs[150]), f"{shorter:,} to {longer:,}",
        f"{figure(costs[shorter])} to {figure(costs[longer])}", at_most(rise(worst), 1.3))


def run():
    heading("The worst step of each sweep", "patterns", "how many", "ns a letter in rows of 150",
            "step", "ns a letter", "times as long", keys=2,
            caption=f"""The same {LETTERS:,} letters are cut into rows of {WIDTHS[0]} to
            {WIDTHS[-1]:,}, and searched in memory. The step is the pair of lengths, not always
            neighbours, in which the longer fares worst. The ratio is for each place where a pattern
            fits, since a row has a pattern's length fewer of those than letters. `PM_POINTS=1`
            prints all points.""")
    genomes, proteins = corpora.rows("genomes"), corpora.rows("proteins")
    dna, residues = genomes[0][:LETTERS], "".join(proteins)[:LETTERS]
    english = "".join(corpora.rows("English")).encode("ascii", "replace").decode()[:LETTERS]
    probes, peptides = corpora.draw(genomes, 24, 1000), corpora.peptides()[:1000]
    motifs, dna_motifs = corpora.motifs("proteins", 1000), corpora.motifs("genomes", 1000, 15, 25)
    words = [word for word in dict.fromkeys(english.split()) if len(word) > 8]
    for title, text, patterns, algo in [
            *((f"24-mers, `{algo}`", dna, probes, algo) for algo in [
                "dna", "dna mismatches=1", "dna mismatches=4", "dna edits=1", "dna edits=2",
                "dna edits=4", "dna wild edits=2", "dna at=start edits=2", "dna partial3=5"]),
            *((f"guides, `{algo}`", dna, corpora.guides(), f"dna {algo} exact3=3")
              for algo in ["mismatches=3", "mismatches=2 gaps=1"]),
            ("100-mers, `dna edits=10`", dna, corpora.draw(genomes, 100, 100), "dna edits=10"),
            ("restriction sites", dna, [site for _, site in corpora.enzymes()][:100], "dna"),
            ("DNA expressions", dna, list(map(corpora.as_expression, dna_motifs)), "dna regex"),
            ("matrices", dna, corpora.matrix_library(100), "matrix"),
            ("peptides in six frames", dna, peptides, "translate"),
            *((f"peptides, `{algo}`", residues, peptides, algo)
              for algo in ["protein", "protein mismatches=1", "protein edits=1"]),
            ("PROSITE motifs", residues, list(map(corpora.as_prosite, motifs)), "prosite"),
            ("the same as expressions", residues, list(map(corpora.as_expression, motifs)),
             "protein regex"),
            ("English words, `edits=1`", english, words, "edits=1")]:
        for count in 1, 10, 100, 1000:
            if count <= len(patterns) and (count < 1000 or "partial" not in algo):
                sweep(title, text, patterns[:count], algo)
