"""What each pure filter is worth, on a job of another part, with PM_DISABLE turning it off."""

import json
import os

import cliffs
import corpora
import genome
import index
import repeats
import searchers
from measure import at_least, heading, milliseconds, race, row


def in_memory(texts, pattern, algo):
    """`pattern` may be a list, for a set."""
    rows = searchers.Rows(texts)

    def make():
        count = (searchers.our_set if isinstance(pattern, list) else searchers.ours)(pattern, algo)
        return lambda: count(rows)
    return make


def in_index(patterns, algo):
    return lambda: genome.asking(genome.indexed(), genome.LIST, json.dumps(patterns), algo)


def jobs():
    """Yields a filter's name, a title, and a function that makes the job."""
    reads, genomes = corpora.rows("reads"), corpora.rows("genomes")
    library, some_reads = corpora.rows("library")[:50_000], reads[:20_000]
    human = corpora.rows("chromosome")[0][cliffs.FIRST:cliffs.FIRST + cliffs.LETTERS]
    probes = corpora.draw(genomes, 20, 1000)
    yield "samples", "a 32-mer in the reads", in_memory(reads, corpora.draw(reads, 32, 1)[0], "")
    yield "near_misses", "99 As and a C in poly-A", in_memory(
        ["A" * repeats.SMALL], "A" * 99 + "C", "")
    yield "probes", "a 20-mer with 2 mismatches in the reads", in_memory(
        reads, probes[0], "dna mismatches=2")
    yield "edges", "an adapter with edits and `partial3`", in_memory(
        library, corpora.ADAPTER[:33], "dna strand=+ edits=10% partial3=3")
    yield "pairs", "a matrix in the human DNA", in_memory(
        [human], corpora.matrix_library(1)[0], "matrix")
    yield "end_seeds", "200 guides in the index", in_index(corpora.guides(200), genome.GUIDE)
    yield "piece_seeds", "1,000 20-mers with 2 mismatches in the genomes", in_memory(
        genomes, probes, "dna mismatches=2")
    many = corpora.draw(genomes, 24, 20_000)
    yield "neighbours", "20,000 24-mers with 2 mismatches in reads", in_memory(
        some_reads, many, "dna mismatches=2")
    yield "set_band", "the same with 2 edits", in_memory(some_reads[:2000], many, "dna edits=2")
    yield "set_lanes", "100 20-mers with 3 edits in reads", in_memory(
        some_reads[:2000], probes[:100], "dna edits=3")
    yield "set_lanes", "96 barcodes with `at`", in_memory(
        library, corpora.barcodes(), "dna strand=+ at=start edits=1")
    yield "set_starts", "10,000 20-mers in the human DNA", in_memory(
        [human], corpora.draw([human], 20, 10_000), "dna")
    yield "index_pairs", "200 20-mers in the index of the reads", lambda: index.asking(
        genome.indexed("reads"), "SELECT count(id) FROM x(?)", corpora.draw(reads, 20, 200))


def run():
    heading("What each filter is worth", "filter", "job", "ms", "ms without it", "times as long",
            caption="A filter that saves less than a tenth on every job should be deleted.")
    for name, title, make in jobs():
        with_it = make()
        os.environ["PM_DISABLE"] = name
        without = make()
        del os.environ["PM_DISABLE"]
        hits = with_it()
        on, off = race({"on": (with_it, hits), "off": (without, hits)}).values()
        row(f"`{name}`", title, milliseconds(on), milliseconds(off), at_least(off / on, 1.1))
