"""Joins on our tables against the same joins through MATERIALIZED tables, and keyed searches."""

import itertools
import random

import corpora
from files import write_fastq
from measure import at_most, figure, heading, milliseconds, peak_heap, race, row, scalar

# Each is a query over the tables {a} and {b}, and what those two stand for.
INDEX_JOINS = {
    "two searches on `rowid`": ("{a} a JOIN {b} b ON a.rowid = b.rowid", "x('RGD')", "x('KDEL')"),
    "two searches on `id`": ("{a} a JOIN {b} b USING (id)", "x('RGD')", "x('KDEL')"),
    "two searches on `start`": ("{a} a JOIN {b} b USING (start) WHERE a.id != b.id",
                                "x('CRGD')", "x('KDEL')"),
    "every row LEFT JOIN a search": ("{a} a LEFT JOIN {b} b USING (id)", "x", "x('KDEL')"),
}
FILE_JOINS = {
    "`wanted` LEFT JOIN a file": ("{a} a LEFT JOIN {b} b USING (id)",
                                  "wanted", "pm_fastx(:second)"),
    "two files on `rowid`": ("{a} a JOIN {b} b ON a.rowid = b.rowid",
                             "pm_fastx(:first)", "pm_fastx(:second)"),
    "two files on `id`": ("{a} a JOIN {b} b USING (id)", "pm_fastx(:first)", "pm_fastx(:second)"),
}
READS = 30_000
ECORI = "SELECT count(start) FROM t, pm_matches(seq, 'GAATTC', 'dna')"


def indexed_proteins(copies):
    def make(path):
        connection = corpora.connect(path)
        connection.executescript("CREATE VIRTUAL TABLE x USING pm_index(protein); BEGIN")
        texts = itertools.chain(*[corpora.rows("proteins")] * copies)
        connection.executemany("INSERT INTO x(id, seq) VALUES ('p' || ?, ?)", enumerate(texts))
        connection.execute("INSERT INTO x(x) VALUES ('optimize')")
        connection.execute("COMMIT")
        connection.close()
    return corpora.connect(corpora.made_once(f"proteins-{copies}-joins.db", make))


def paired_reads(count):
    """Two FASTQ files with the same ids, the second in another order."""
    def make(path, is_shuffled):
        with open(corpora.made_once("reads.fq", write_fastq)) as file:
            records = ["".join(itertools.islice(file, 4)) for _ in range(count)]
        if is_shuffled:
            random.Random(1).shuffle(records)
        path.write_text("".join(records))
    return {name: str(corpora.made_once(f"{name}-{count}.fq",
                                        lambda path: make(path, name == "second")))
            for name in ("first", "second")}


def compare(connection, title, size, join, answer, parameters):
    """The materialised tables hold the keys and the column that the query reads."""
    sql, a, b = join
    select = f"SELECT count(*), sum(length(b.{answer})) FROM "
    direct = select + sql.format(a=a, b=b)
    columns = "rowid AS rowid, id" + (", start" if "USING (start)" in sql else "")
    kept = (f"WITH kept_a AS MATERIALIZED (SELECT {columns} FROM {a}), "
            f"kept_b AS MATERIALIZED (SELECT rowid AS rowid, id, {answer} FROM {b}) "
            + select + sql.format(a="kept_a", b="kept_b"))
    jobs = {query: lambda query=query: connection.execute(query, parameters).fetchone()
            for query in (direct, kept)}
    right = jobs[kept]()
    times = race({query: (job, right) for query, job in jobs.items()}, rounds=5)
    row(title, f"{size:,}", *map(milliseconds, times.values()),
        at_most(times[direct] / times[kept], 3))


def run_joins():
    heading("Joins", "join", "rows stored or read", "as written, ms", "materialised, ms",
            "times as long", keys=2,
            caption="""Each [join](sql.md#joins) as it is written, against the same join of two
            `MATERIALIZED` tables. The searches are for short motifs in a `pm_index` of the
            proteins, once and ten times over. The two FASTQ files have the same ids in different
            orders, and `wanted` has every thirtieth.""")
    for (title, join), copies in itertools.product(INDEX_JOINS.items(), (1, 10)):
        compare(indexed_proteins(copies), title, copies * len(corpora.rows("proteins")), join,
                "start", {})
    for (title, join), count in itertools.product(FILE_JOINS.items(), (READS, 10 * READS)):
        connection = corpora.connect(":memory:")
        files = paired_reads(count)
        connection.execute("CREATE TABLE wanted AS SELECT id FROM pm_fastx(:first) "
                           "WHERE rowid % 30 = 0", files)
        compare(connection, title, count, join, "seq", files)


def run_pairing():
    heading("Pairing two files by `rowid`", "reads", "peak heap, MB", "times as much")
    peaks = {}
    for count in READS, 10 * READS:
        first, second = map(corpora.quoted, paired_reads(count).values())
        peaks[count] = peak_heap(":memory:", f"SELECT count(b.seq) FROM pm_fastx({first}) a "
                                 f"JOIN pm_fastx({second}) b ON a.rowid = b.rowid", count)
        row(f"{count:,}", figure(peaks[count] / 1e6), at_most(peaks[count] / peaks[READS], 1.1))


def show_keyed(title, keyed, part):
    right = part()
    times = race({"keyed": (keyed, right), "part": (part, right)})
    row(title, *map(milliseconds, times.values()), at_most(times["keyed"] / times["part"], 3))


def run_keyed():
    heading("Searches with a key", "search", "ms", "`pm_matches` on that part, ms", "times as long",
            caption="""[Searching a part](sql.md#searching-a-part): EcoRI's sites, from a
            `pm_patterns` table of enzymes and in a `pm_index` of the genomes.""")
    for corpus in "genomes", "reads":
        connection = corpora.connect(corpora.database(corpus))
        connection.execute("CREATE VIRTUAL TABLE temp.sites USING pm_patterns(dna)")
        connection.executemany("INSERT INTO sites(label, pattern) VALUES (?, ?)", corpora.enzymes())
        count, number = connection.execute(
            "SELECT count(*), max(iif(label = 'EcoRI', rowid, 0)) FROM sites").fetchone()
        for column, key in ("label", "EcoRI"), ("rowid", number):
            show_keyed(f"one enzyme of {count:,} by `{column}`, in the {corpus}",
                       scalar(connection, "SELECT count(start) FROM t, sites(seq) s "
                              f"WHERE s.{column} = ?", key),
                       scalar(connection, ECORI))

    connection = corpora.connect(corpora.database("genomes"))
    connection.executescript("CREATE VIRTUAL TABLE temp.x USING pm_index(dna);"
                             "INSERT INTO x(id, seq) SELECT 'g' || id, seq FROM t")
    for column, key in ("id", "g1"), ("rowid", 1):
        show_keyed(f"one genome of 20 by `{column}`",
                   scalar(connection, f"SELECT count(*) FROM x('GAATTC') WHERE {column} = ?", key),
                   scalar(connection, f"{ECORI} WHERE id = 1"))


def run():
    run_joins()
    run_pairing()
    run_keyed()
