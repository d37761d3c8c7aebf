"""Reruns the papers' experiments with the queries in sql/experiments. `make experiments` calls it.

Each corpus is thinned evenly to PM_LETTERS letters, 2 million unless that variable is set.
"""

import functools
import os
import random
import re
import sys
from pathlib import Path

import corpora
import measure
import report
import speed_by_length
from measure import figure, heading, milliseconds, race, row

LETTERS = int(os.environ.get("PM_LETTERS", 2_000_000))


@functools.cache
def sample(name):
    texts = corpora.rows(name)
    share = min(1, LETTERS / sum(map(len, texts)))
    if name == "genomes":
        return [text[:int(len(text) * share)] for text in texts]
    return texts[::round(1 / share)]


def in_long_rows(name):
    """The papers search whole files, so keep the cost of fetching a row out of their times."""
    texts = sample(name)
    return ["\n".join(texts[first::20]) for first in range(20)]


def query(name):
    return Path(f"sql/experiments/{name}.sql").read_text(encoding="utf-8")


def tables(texts, patterns, algorithms=()):
    connection = corpora.connect(":memory:")
    for table, column, values in [("corpus", "seq", texts), ("patterns", "pat", patterns),
                                  ("contestants", "algo", algorithms)]:
        connection.execute(f"CREATE TABLE {table}({column})")
        connection.executemany(f"INSERT INTO {table} VALUES (?)", zip(values))
    return connection


def times(texts, patterns, algorithms):
    """Each run has a new connection, so that it pays for its tables as in the papers."""
    database = tables(texts, patterns)

    def search(algo):
        connection = corpora.connect(":memory:")
        database.backup(connection)
        return connection.execute(query("time"), {"algo": algo}).fetchone()[0]

    expected = search("auto")
    return race({algo: (functools.partial(search, algo), expected)
                 for algo in [*algorithms, "auto"]}, rounds=5)


def marked(values, show):
    """The least of the published ones is in bold."""
    least = min(value for name, value in values.items() if name != "auto")
    return [f"**{show(value)}**" if value == least else show(value) for value in values.values()]


def time_table(title, corpus, algorithms, lengths, count):
    heading(f"{title}: {corpus}, ms for {count} patterns", "length", *algorithms, "auto")
    for length in lengths:
        patterns = corpora.draw(sample(corpus), length, count)
        row(length, *marked(times(in_long_rows(corpus), patterns, algorithms), milliseconds))


def ssabs():
    algorithms = ["quick_search", "horspool", "raita", "boyer_moore", "ssabs"]
    time_table("SSABS, table 1", "genomes", algorithms, range(4, 21, 2), 50)
    time_table("SSABS, table 2", "proteins", algorithms, range(2, 21, 2), 50)


def dc():
    for number, corpus in (5, "proteins"), (6, "English"):
        time_table(f"DC, table {number}", corpus, ["horspool", "fjs", "sbndm", "wml", "dc"],
                   (4, 8, 16, 32, 64, 128), 100)


def odd_even():
    algorithms = ["odd_even", "brqs", "brbmh", "brfs", "tvsbs", "quick_search", "horspool"]
    lengths, texts = (32, 64, 128, 256, 512, 1024), sample("proteins")
    heading("Odd-Even, table 6: proteins, mean comparisons for 50 patterns", "length", *algorithms)
    for length in lengths:
        connection = tables(in_long_rows("proteins"), corpora.draw(texts, length, 50), algorithms)
        counts = {algo: compared for _, algo, _, compared in connection.execute(query("counts"))}
        row(length, *marked({algo: counts[algo] for algo in algorithms}, figure))
    time_table("Odd-Even", "proteins", algorithms, lengths, 50)


def words(length, count):
    pool = sorted(word for word in vocabulary() if len(word) == length)
    return random.Random(length).sample(pool, min(count, len(pool)))


@functools.cache
def vocabulary():
    return set(re.findall(r"\b[a-z]+\b", " ".join(corpora.rows("English"))))


def scan_order():
    patterns = {
        "English": [word for length in range(2, 21) for word in words(length, 50)],
        "genomes": [pattern for length in range(5, 101, 5)
                    for pattern in corpora.draw(sample("genomes"), length, 50)],
    }
    for corpus, chosen in patterns.items():
        heading(f"Scan order, table II: {corpus}", "approach", "wins", "patterns", "spread, %")
        for cells in tables(sample(corpus), chosen).execute(query("scan_orders")):
            row(*cells)


def suffix_tree():
    algorithms = ["boyer_moore", "bm_extended", "aho_corasick", "suffix_tree"]
    heading("One text, many patterns of 16 letters, ms", "text", "patterns", *algorithms, "auto")
    for corpus in "genomes", "English":
        text = ["".join(sample(corpus))]
        for count in 1, 30, 1000:
            patterns = corpora.draw(text, 16, count)
            row(corpus, count, *marked(times(text, patterns, algorithms), milliseconds))


def speed():
    speed_by_length.run({name: sample(name) for name in corpora.NAMES})


PAPERS = {run.__name__: run for run in (ssabs, dc, odd_even, scan_order, suffix_tree, speed)}

for paper in sys.argv[1:] or PAPERS:
    if paper not in PAPERS:
        sys.exit(f"no experiment is named {paper}; there are {', '.join(PAPERS)}")
    PAPERS[paper]()
print("\n" + report.summary_of_targets({"experiments": {"tables": measure.tables}}))
