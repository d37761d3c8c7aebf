"""Many patterns at once, against Hyperscan, ripgrep and one search after another."""

import contextlib
import json

import corpora
import searchers
from measure import (at_least, at_most, heading, milliseconds, output_of, peak_heap, race, row,
                     scalar)

JOIN = "SELECT count(label) FROM t, many(seq)"


def fill(connection, patterns, options, schema="temp"):
    connection.execute(f"CREATE VIRTUAL TABLE {schema}.many USING pm_patterns({options})")
    connection.execute("INSERT INTO many(label, pattern) SELECT key, value FROM json_each(?)",
                       [json.dumps(patterns)])


def whole_job(corpus, patterns, options=""):
    with contextlib.closing(corpora.connect(corpora.database(corpus))) as connection:
        fill(connection, patterns, options)
        return scalar(connection, JOIN)()


def run_scans(rows):
    heading("Peptides in the proteins, the scan in memory", "patterns", "sqlite-pm, ms",
            "Hyperscan, ms", "times as fast", in_manual=True)
    for count in 100, 1000, 10_000, 100_000:
        patterns = corpora.peptides()[:count]
        ours, theirs = searchers.our_set(patterns), searchers.hyperscan(patterns)
        hits = theirs(rows)
        times = race({"ours": (lambda: ours(rows), hits), "theirs": (lambda: theirs(rows), hits)})
        row(f"{count:,}", *map(milliseconds, times.values()),
            at_least(times["theirs"] / times["ours"], 2 if count >= 10_000 else 1))


def run_peptide_job(rows):
    patterns = corpora.peptides()[:100_000]
    listed = corpora.made_once("peptides.txt", lambda path: path.write_text("\n".join(patterns)))
    lines = corpora.made_once("proteins.txt",
                              lambda path: path.write_text("\n".join(corpora.rows("proteins"))))
    hits = searchers.our_set(patterns, "aho_corasick")(rows)

    def ripgrep():
        return output_of("rg", "--count-matches", "-F", "-f", listed, lines)

    times = race({
        "ours": (lambda: whole_job("proteins", patterns), hits),
        "Hyperscan": (lambda: searchers.hyperscan(patterns)(rows), hits),
        "ripgrep": (ripgrep, ripgrep()),
    }, rounds=5)
    ours = milliseconds(times["ours"])
    row("100,000 peptides: insert, compile, all hits", "Hyperscan's compile and scan", ours,
        milliseconds(times["Hyperscan"]), at_least(times["Hyperscan"] / times["ours"], 10))
    row("the same", "ripgrep, which skips overlapping hits", ours, milliseconds(times["ripgrep"]),
        at_least(times["ripgrep"] / times["ours"], None))


def run_guides():
    """One pattern after another takes a minute, so a tenth of them is timed."""
    options, guides = "dna mismatches=2", corpora.draw(corpora.rows("genomes"), 20, 1000)
    connection = corpora.connect(corpora.database("genomes"))
    rows = searchers.Rows(corpora.rows("genomes"))
    hits = [searchers.ours(guide, options)(rows) for guide in guides]
    each = "SELECT count(start) FROM t, pm_matches(seq, ?, ?)"
    times = race({
        "set": (lambda: whole_job("genomes", guides, options), sum(hits)),
        "each": (lambda: [scalar(connection, each, guide, options)() for guide in guides[::10]],
                 hits[::10]),
    }, rounds=5)
    row("1,000 20-mers, 2 mismatches, both strands", "`pm_matches` for each (100 timed)",
        milliseconds(times["set"]), milliseconds(10 * times["each"]),
        at_least(10 * times["each"] / times["set"], 20))


def stored_kmers(count):
    def make(path):
        with contextlib.closing(corpora.connect(path)) as connection:
            fill(connection, corpora.draw(corpora.rows("genomes"), 31, count), "dna", "main")
    return corpora.made_once(f"kmers-{count}.db", make)


def run_compiling():
    heading("Compiling 31-mers for both strands", "patterns", "ms", "times as long",
            "peak bytes a pattern")
    first_use = "SELECT count(*) FROM many('N')"
    paths = {count: stored_kmers(count) for count in (100_000, 1_000_000)}
    times = race({count: (lambda path=path: scalar(corpora.connect(path), first_use)(), 0)
                  for count, path in paths.items()}, rounds=5)
    row("100,000", milliseconds(times[100_000]), 1, "")
    row("1,000,000", milliseconds(times[1_000_000]), at_most(times[1_000_000] / times[100_000], 15),
        at_most(peak_heap(paths[1_000_000], first_use, 0) / 1e6, 150))


def run():
    rows = searchers.Rows(corpora.rows("proteins"))
    run_scans(rows)
    heading("Sets in SQL", "job", "peer", "sqlite-pm, ms", "peer, ms", "times as fast", keys=2,
            in_manual=True)
    run_peptide_job(rows)
    run_guides()
    run_compiling()
