"""Adapters that a read's end cuts short, and barcodes at its start."""

import json

import corpora
import searchers
from measure import at_most, heading, milliseconds, race, row, scalar
from sets import JOIN, fill

SEARCHES = {"pm_count": "SELECT sum(pm_count(seq, ?, ?)) FROM t",
            "pm_matches": "SELECT count(start) FROM t, pm_matches(seq, ?, ?)"}


def time_partial(connection, rows, sql, adapter, algo):
    return race({words: (scalar(connection, sql, adapter, words),
                         searchers.ours(adapter, words)(rows))
                 for words in (algo, f"{algo} partial3=3")}).values()


def run_adapters():
    heading("Adapters", "corpus", "adapter", "algo", "`pm_count`, ms", "`pm_count`, times as long",
            "`pm_matches`, ms", "`pm_matches`, times as long", keys=3,
            caption="""A search with `partial3=3`, against the same search without it. "adapter" is
            the number of bases taken from the start of the TruSeq adapter.""")
    for corpus in "reads", "library":
        connection = corpora.connect(corpora.database(corpus))
        rows = searchers.Rows(corpora.rows(corpus))
        for length, algo in [(13, "strand=+"), (13, "strand=both"), (33, "strand=+ mismatches=10%"),
                             (33, "strand=+ edits=10%"), (66, "strand=both edits=10%")]:
            cells = []
            for sql in SEARCHES.values():
                whole, partial = time_partial(connection, rows, sql, corpora.ADAPTER[:length],
                                              f"dna {algo}")
                cells += [milliseconds(partial), at_most(partial / whole, 1.5)]
            row(corpus, length, f"`{algo}`", *cells)


def run_barcodes():
    heading("Barcodes", "corpus", "strands", "hits", "floor, ms", "ms", "times the row floor",
            keys=2, caption="96 barcodes of 8 bases in `pm_patterns`, with `at=start edits=1`.")
    barcodes = corpora.barcodes()
    for corpus in "reads", "library":
        for strands in "+", "both":
            connection = corpora.connect(corpora.database(corpus))
            algo = f"dna strand={strands} at=start edits=1"
            fill(connection, barcodes, algo)
            hits = scalar(connection, "SELECT sum(pm_count(seq, value, ?)) FROM t, json_each(?)",
                          algo, json.dumps(barcodes))()
            floor, ours = race({
                "floor": (scalar(connection, "SELECT sum(instr(seq, '')) FROM t"),
                          len(corpora.rows(corpus))),
                "ours": (scalar(connection, JOIN), hits),
            }).values()
            row(corpus, strands, f"{hits:,}", milliseconds(floor), milliseconds(ours),
                at_most(ours / floor, 4))


def run():
    run_adapters()
    run_barcodes()
