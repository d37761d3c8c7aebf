"""Three billion bases in a pm_index, against the chromosome. It needs 10 GB of disk and minutes."""

import contextlib
import itertools
import json

import corpora
import genome
import index
from measure import at_most, figure, heading, milliseconds, peak_heap, race, row

COPIES, COPIES_IN_A_ROW = 43, 4


def write_genome(path):
    """Each copy of the chromosome has its own permutation of the bases, forwards or backwards."""
    text = corpora.rows("chromosome")[0]
    ways = itertools.product(itertools.permutations("ACGT"), (1, -1))
    copies = (text.translate(str.maketrans("ACGT", "".join(order)))[::step]
              for order, step in itertools.islice(ways, COPIES))
    with contextlib.closing(corpora.connect(path)) as connection:
        connection.execute("CREATE TABLE t(id INTEGER PRIMARY KEY, seq TEXT)")
        while joined := "".join(itertools.islice(copies, COPIES_IN_A_ROW)):
            connection.execute("INSERT INTO t(seq) VALUES (?)", [joined])


def measure_search(title, sql, small, large):
    """The first copy is the chromosome itself, so it must have the chromosome's hits."""
    def count(path, more=""):
        return genome.asking(path, sql + more)
    expected, hits = count(small)(), count(large)()
    if count(large, f" AND id = 1 AND start <= {len(corpora.rows('chromosome')[0])}")() != expected:
        raise SystemExit(f"{title}: the first copy has other hits than the chromosome")
    times = race({small: (count(small), expected), large: (count(large), hits)}, rounds=3)
    row(title, f"{hits:,}", milliseconds(times[small]), milliseconds(times[large]),
        at_most(times[large] / times[small], 1.2 * COPIES),
        at_most(peak_heap(large, sql, hits) / 1e6, 500))


def run():
    source = corpora.made_once("billions.db", write_genome)
    heading("Building its index", "bases", "seconds", "GB", "peak memory, MB", in_manual=True,
            caption=f"""The large genome is {COPIES} copies of the chromosome, in rows of 280
            million bases. Each copy has its own permutation of the bases, forwards or backwards.
            A build includes `optimize`, holds one row in memory, and runs once.""")
    paths = []
    for copies, path in (1, corpora.database("chromosome")), (COPIES, source):
        built, seconds, peak = index.build(path, f"{copies}-copies.db", index.INDEX.format("dna"))
        row(f"{copies * len(corpora.rows('chromosome')[0]):,}", figure(seconds),
            figure(built.stat().st_size / 1e9), figure(peak / 1e6))
        paths.append(built)
    source.unlink()

    heading("Searching it", "job", "hits", "the chromosome, ms", "3 billion bases, ms",
            "times as long", "peak memory, MB", in_manual=True,
            caption=f"""A time is the median of three runs. A guide is searched for on both strands,
            with `{genome.GUIDE}`.""")
    guides, select = corpora.guides(), "SELECT count(start) FROM x WHERE"
    options = f"pm_algo = '{genome.GUIDE}'"
    measure_search("a 20-mer", f"{select} pm_pat = '{guides[0][:20]}'", *paths)
    measure_search("a guide", f"{select} pm_pat = '{guides[0]}' AND {options}", *paths)
    measure_search("1,000 guides", f"{select} {options} AND pm_pat IN "
                   f"(SELECT value FROM json_each('{json.dumps(guides)}'))", *paths)
    paths[1].unlink()
