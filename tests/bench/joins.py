"""Joins on our tables against the same joins through MATERIALIZED tables, and keyed searches."""

import itertools
import random

import corpora
import genome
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


def show_against(title, written, fast):
    right = fast()
    times = race({"written": (written, right), "fast": (fast, right)}, rounds=5)
    row(title, *map(milliseconds, times.values()), at_most(times["written"] / times["fast"], 3))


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
            show_against(f"one enzyme of {count:,} by `{column}`, in the {corpus}",
                         scalar(connection, "SELECT count(start) FROM t, sites(seq) s "
                                f"WHERE s.{column} = ?", key),
                         scalar(connection, ECORI))

    connection = corpora.connect(corpora.database("genomes"))
    connection.executescript("CREATE VIRTUAL TABLE temp.x USING pm_index(dna);"
                             "INSERT INTO x(id, seq) SELECT 'g' || id, seq FROM t")
    for column, key in ("id", "g1"), ("rowid", 1):
        show_against(f"one genome of 20 by `{column}`",
                     scalar(connection, f"SELECT count(*) FROM x('GAATTC') WHERE {column} = ?",
                            key),
                     scalar(connection, f"{ECORI} WHERE id = 1"))


def compare_intervals():
    connection = corpora.connect(genome.indexed())
    name, length = connection.execute("SELECT id, length FROM x").fetchone()
    starts = random.Random(1).sample(range(length), 20_000)
    connection.execute("CREATE TEMP TABLE bed(chrom, s INTEGER, e INTEGER)")
    connection.executemany("INSERT INTO bed VALUES (?, ?, ?)",
                           ((name, start, start + 1000) for start in starts))
    sql = "SELECT count(*) FROM bed {} x('GAATTC') h ON h.id = chrom AND {}"
    for bounds in "h.start BETWEEN s AND e", "h.start >= s AND h.end <= e":
        show_against(f"20,000 intervals JOIN a search on `{bounds}`",
                     scalar(connection, sql.format("JOIN", bounds)),
                     scalar(connection, sql.format("CROSS JOIN", bounds)))


def compare_file_columns():
    def make(folder):
        folder.mkdir()
        for number in range(200):
            reads = corpora.rows("reads")[500 * number:500 * (number + 1)]
            (folder / f"{number}.fa").write_text(
                "".join(f">s{number}.{i} read\n{read}\n" for i, read in enumerate(reads)))
    files = f"pm_fastx({corpora.quoted(str(corpora.made_once('samples', make) / '*.fa'))})"
    connection = corpora.connect(":memory:")
    for column in "pm_file", "pm_header":
        connection.executescript(f"""DROP TABLE IF EXISTS wanted; CREATE TABLE wanted AS
            SELECT {column} AS name FROM {files} WHERE rowid % 500 = 1""")
        sql = f"SELECT sum(length(seq)) FROM wanted LEFT JOIN {{}} ON {column} = name"
        kept = f"WITH kept AS MATERIALIZED (SELECT {column}, seq FROM {files}) "
        show_against(f"200 rows LEFT JOIN 200 files on `{column}`",
                     scalar(connection, sql.format(files)),
                     scalar(connection, kept + sql.format("kept")))


def compare_labels():
    connection = corpora.connect(":memory:")
    connection.executescript("CREATE VIRTUAL TABLE s USING pm_patterns(dna); BEGIN")
    connection.executemany("INSERT INTO s(label, pattern) VALUES ('p' || ?, substr(?, 1, 20))",
                           enumerate(corpora.rows("reads")[:50_000], 1))
    connection.execute("COMMIT")
    numbers = random.Random(1).sample(range(1, 50_001), 5000)

    def one_by_one(sql):
        """A write is undone first, so that each round must index the labels anew."""
        def job():
            connection.executescript("BEGIN; INSERT INTO s(label) VALUES (''); ROLLBACK; BEGIN")
            cursors = (connection.execute(sql, [number]) for number in numbers)
            answers = [(cursor.fetchall(), cursor.rowcount) for cursor in cursors]
            connection.execute("ROLLBACK")
            return answers
        return job
    for title, sql in ("look-ups", "SELECT pattern FROM s"), ("deletes", "DELETE FROM s"):
        show_against(f"5,000 {title} by `label` in 50,000 patterns",
                     one_by_one(f"{sql} WHERE label = 'p' || ?"),
                     one_by_one(f"{sql} WHERE rowid = ?"))


def run_fast_forms():
    heading("Statements beside their fast forms", "statement", "ms", "fast form, ms",
            "times as long",
            caption="""The intervals are of 1,000 bases, the search is for EcoRI's site in a
            `pm_index` of the chromosome, and their fast form is a `CROSS JOIN`. Each file has 500
            reads, and their fast form is a `MATERIALIZED` table. Each label has a statement of its
            own, whose fast form goes by `rowid`.""")
    compare_intervals()
    compare_file_columns()
    compare_labels()


def run():
    run_joins()
    run_fast_forms()
    run_pairing()
    run_keyed()
