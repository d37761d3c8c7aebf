"""pm_index against a plain table and FTS5's trigrams: look-ups, size, and building."""

import contextlib
import random
import time

import corpora
import searchers
from measure import at_least, at_most, figure, heading, output_of, race, row

PATTERNS = 20
INDEX = "pm_index({})"
TRIGRAMS = "fts5(id UNINDEXED, seq, tokenize=trigram)"


def alphabet(corpus):
    return "protein" if corpus == "proteins" else "dna"


def build(source, name, module):
    """Gives the file, the seconds taken, and the peak of the heap beyond the longest row."""
    path = corpora.WORK / name
    path.unlink(missing_ok=True)
    started = time.perf_counter()
    output = output_of(
        "sqlite3", path, ".load build/pm", f"ATTACH {corpora.quoted(source)} AS source",
        f"CREATE VIRTUAL TABLE x USING {module}", "INSERT INTO x(id, seq) SELECT id, seq FROM t",
        ".stats on", "INSERT INTO x(x) VALUES ('optimize')")
    seconds = time.perf_counter() - started
    return path, seconds, int(output.split("(max ")[1].split(")")[0])


def median_build(source, name, module, rounds):
    return sorted((build(source, name, module) for _ in range(rounds)),
                  key=lambda built: built[1])[rounds // 2]


def asking(path, sql, patterns, *more):
    connection = corpora.connect(path)
    return lambda: [connection.execute(sql, (pattern, *more)).fetchone()[0] for pattern in patterns]


def look_ups(corpus, path, title, patterns, algo, target, trigrams=None):
    words = f"{alphabet(corpus)} {algo}"
    rows = searchers.Rows(corpora.rows(corpus))
    hits = [searchers.ours(pattern, words)(rows) for pattern in patterns]
    jobs = {
        "index": (asking(path, "SELECT count(id) FROM x(?, ?)", patterns, algo), hits),
        "plain table": (asking(corpora.database(corpus),
                               "SELECT count(id) FROM t, pm_matches(seq, ?, ?)", patterns, words),
                        hits),
    }
    if trigrams:
        jobs["FTS5"] = (asking(trigrams, "SELECT count(id) FROM x(?)", patterns),
                        [sum(pattern in text for text in corpora.rows(corpus))
                         for pattern in patterns])
    times = {name: seconds / len(patterns) for name, seconds in race(jobs, rounds=5).items()}
    ours = times.pop("index")
    for peer, seconds in times.items():
        row(corpus, title, peer, figure(ours * 1e3), figure(seconds * 1e3),
            at_least(seconds / ours, 10 if peer == "FTS5" else target))


def write_mutated_genomes(path):
    """The genomes ten times over; nine of the copies have 1% of their bases drawn anew."""
    chance = random.Random(1)
    with contextlib.closing(corpora.connect(path)) as connection:
        connection.execute("CREATE TABLE t(id INTEGER PRIMARY KEY, seq TEXT)")
        for copy in range(10):
            for genome in corpora.rows("genomes"):
                bases = bytearray(genome.encode())
                for _ in range(len(bases) // 100 if copy else 0):
                    bases[chance.randrange(len(bases))] = chance.choice(b"ACGT")
                connection.execute("INSERT INTO t(seq) VALUES (?)", [bases.decode()])


def run_scaling(small):
    source = corpora.made_once("mutated.db", write_mutated_genomes)
    large = build(source, "mutated-index.db", INDEX.format("dna"))
    chance = random.Random(2)
    absent = ["".join(chance.choices("ACGT", k=20)) for _ in range(200)]
    times = race({path: (asking(path, "SELECT count(*) FROM x(?)", absent), [0] * len(absent))
                  for path, _, _ in (small, large)})
    heading("Ten times the genomes", "corpus", "build time", "peak memory",
            "a look-up that finds nothing",
            caption="""Each figure is a multiple of that for the genomes once. Nine of the ten are
            copies with 1% of their bases drawn anew, and their build runs once.""")
    row("ten copies", at_most(large[1] / small[1], 13), at_most(large[2] / small[2], 1.1),
        at_most(times[large[0]] / times[small[0]], 3))


def run():
    heading("Building an index", "corpus", "bytes a letter", "peak memory, MB", "seconds",
            "FTS5 trigram, seconds", "times as fast", in_manual=True,
            caption="""A build includes `optimize`, and the size is that of the whole file. FTS5's
            builds run once.""")
    built, trigrams = {}, {}
    for corpus, most_bytes in ("genomes", 1.25), ("reads", None), ("proteins", 3):
        source = corpora.database(corpus)
        path, seconds, peak = built[corpus] = median_build(
            source, f"{corpus}-index.db", INDEX.format(alphabet(corpus)), 5)
        against = ["", ""]
        if corpus != "genomes":
            trigrams[corpus], theirs, _ = build(source, f"{corpus}-fts5.db", TRIGRAMS)
            against = [figure(theirs), at_least(theirs / seconds, 3)]
        row(corpus, at_most(path.stat().st_size / sum(map(len, corpora.rows(corpus))), most_bytes),
            at_most(peak / 1e6, 256), figure(seconds), *against)

    heading("Searching an index", "corpus", "pattern", "peer", "`pm_index`, ms", "peer, ms",
            "times as fast", keys=3, in_manual=True,
            caption=f"A time is the mean of {PATTERNS} patterns, except for `GAATTC`.")
    for corpus, unserved_target in ("genomes", 1), ("reads", 2):
        path, texts = built[corpus][0], corpora.rows(corpus)
        look_ups(corpus, path, "20-mer", corpora.draw(texts, 20, PATTERNS), "", 200)
        look_ups(corpus, path, "36-mer, 1 mismatch", corpora.draw(texts, 36, PATTERNS),
                 "mismatches=1", 50)
        look_ups(corpus, path, "`GAATTC`, by scan", ["GAATTC"], "", unserved_target)
    look_ups("proteins", built["proteins"][0], "peptide", corpora.peptides()[:PATTERNS], "", 100,
             trigrams["proteins"])
    run_scaling(built["genomes"])
