"""Guides, edits and restriction sites on a human chromosome, against the floors, the release and
bowtie."""

import json
import os

import corpora
import index
import released
import results
import searchers
from biology import PRIMER
from measure import (at_least, at_most, heading, milliseconds, not_checked, once, output_of,
                     race, row, scalar, shell)

GUIDE, BULGE = "mismatches=4 exact3=3", "mismatches=3 gaps=1 exact3=3"
BLOCK_FLOOR = "SELECT sum(instr(data, x'')) FROM x_blocks"
ROW_FLOOR = "SELECT sum(instr(seq, '')) FROM t"
ONE = "SELECT count(start) FROM x(?, ?)"
LIST = ("SELECT count(start) FROM x "
        "WHERE pm_pat IN (SELECT value FROM json_each(?)) AND pm_algo = ?")


def instruction_sets():
    """The best of this machine, and AVX2 beside it if that is another."""
    best = results.instruction_set()
    return [best, "avx2"] if best == "avx512" else [best]


def each_set(make):
    """{instruction set: what make() gives under it}."""
    made = {}
    for name in instruction_sets():
        os.environ["PM_ISA"] = name
        made[name] = make()
        del os.environ["PM_ISA"]
    return made


def compare(title, make_job, answer, rival, rival_job, judge, target, rounds=7,
            only_best=False):
    """`rival_job` is a job and its answer, or the seconds that it took. Gives the seconds with
    the best instruction set, and the rival's."""
    made = list(each_set(make_job).items())
    jobs = {name: (job, answer) for name, job in (made[:1] if only_best else made)}
    is_timed = isinstance(rival_job, float)
    times = race(jobs if is_timed else {**jobs, rival: rival_job}, rounds)
    theirs = rival_job if is_timed else times.pop(rival)
    for name, ours in times.items():
        ratio = (at_least(theirs / ours, target, "times as fast") if judge is at_least else
                 at_most(ours / theirs, target, "times as long"))
        row(title, name, rival, milliseconds(ours), milliseconds(theirs), ratio)
    return next(iter(times.values())), theirs


def indexed(corpus="chromosome"):
    def make(path):
        index.build(corpora.database(corpus), path.name, index.INDEX.format("dna"))
    return corpora.made_once(f"{corpus}-kept-index.db", make)


def asking(path, sql, *parameters, build=corpora.BUILD, threads=0):
    connection = corpora.connect(path, build)
    connection.execute(f"PRAGMA threads = {threads}")
    return scalar(connection, sql, *parameters)


def by_table(corpus, patterns, options, build=corpora.BUILD):
    """The whole job: filling a pm_patterns table, compiling it, and all hits."""
    connection = corpora.connect(corpora.database(corpus), build)

    def job():
        connection.execute("DROP TABLE IF EXISTS temp.many")
        connection.execute(f"CREATE VIRTUAL TABLE temp.many USING pm_patterns(dna {options})")
        connection.execute("INSERT INTO many(pattern) SELECT value FROM json_each(?)",
                           [json.dumps(patterns)])
        return scalar(connection, "SELECT count(start) FROM t, many(seq)")()
    return job


def expected_count(rows, pattern, options):
    """From a search in memory by the release, or by this build if the release cannot be built."""
    build = released.build() if released.is_available() else corpora.BUILD
    return searchers.ours(pattern, f"dna {options}", build)(rows)


def leave_out(title, rival, target, only_best=False):
    """Stands in for compare() where the rival is the release, and that cannot be built."""
    if target is not None:
        for name in instruction_sets()[:1 if only_best else None]:
            not_checked([title, name, rival], f"at least {target:g}")


def against_release(title, make_job, target, answer=None, rounds=7, only_best=False):
    """make_job(build) gives the job for a build. The right answer is by default the release's."""
    if not released.is_available():
        leave_out(title, "released", target, only_best)
        return
    theirs = make_job(released.build())
    answer = theirs() if answer is None else answer
    compare(title, lambda: make_job(corpora.BUILD), answer, "released", (theirs, answer), at_least,
            target, rounds, only_best)


def run_single(rows):
    floor = asking(indexed(), BLOCK_FLOOR)
    some = {guide: expected_count(rows, guide, GUIDE) for guide in corpora.guides(11)}
    typical = sorted(some, key=some.get)[5]
    for title, pattern, algo, target in [("`GAATTC` in the index", "GAATTC", "", 1.5),
                                         ("a guide in the index", typical, GUIDE, 2)]:
        compare(title, lambda: asking(indexed(), ONE, pattern, algo),
                expected_count(rows, pattern, algo), "block floor", (floor, floor()), at_most,
                target, rounds=21)
        against_release(title, lambda build: asking(indexed(), ONE, pattern, algo, build=build),
                        None)

    probes = corpora.draw_bases(20, index.PATTERNS)

    def look_ups(build):
        jobs = [asking(indexed(), ONE, probe, "mismatches=1", build=build) for probe in probes]
        return lambda: [job() for job in jobs]
    hits = [expected_count(rows, probe, "mismatches=1") for probe in probes]
    against_release(f"{len(probes)} 20-mers with 1 mismatch in the index, one by one", look_ups, 10,
                    hits)


def run_guides(rows):
    def one_by_one(algo):
        return sum(searchers.ours(guide, f"dna {algo}")(rows) for guide in guides)

    guides, rival = corpora.guides(), "released `pm_patterns`"
    if released.is_available():
        hits, seconds = once(by_table("chromosome", guides, GUIDE, released.build()))
    else:
        hits = one_by_one(GUIDE)
    bulged = one_by_one(BULGE)
    for way, make in [
            ("`IN`", lambda algo: asking(indexed(), LIST, json.dumps(guides), algo)),
            ("`pm_patterns`", lambda algo: by_table("chromosome", guides, algo))]:
        title = f"1,000 guides by {way}"
        if released.is_available():
            plain, _ = compare(title, lambda: make(GUIDE), hits, rival, seconds, at_least, 50,
                               rounds=5)
        else:
            leave_out(title, rival, 50)
            plain = race({title: (make(GUIDE), hits)}, rounds=5)[title]
        compare(f"{title}, with a bulge", lambda: make(BULGE), bulged, "without", plain, at_most,
                15, rounds=5)
    return hits


def bowtie_index():
    def make(path):
        path.mkdir()
        output_of("bowtie-build", "--threads", "2", corpora.fasta("chromosome"), path / "x")
    return corpora.made_once("bowtie", make) / "x"


def run_bowtie():
    heading("Against bowtie", "job", "instruction set", "peer", "sqlite-pm, ms", "peer, ms",
            "ratio", keys=2, in_manual=True,
            caption="""Both programs search their own index of the chromosome, on both strands.
            Hits that contain an N are left out, because bowtie does not report them.""")
    probes = corpora.draw_bases(20, 1000)
    reads = corpora.made_once("20-mers.fa", lambda path: corpora.write_fasta(path, probes))
    command = ["bowtie", "-v", "3", "-a", "-f", "--suppress", "1,2,3,5,6,7,8", "-x", bowtie_index(),
               reads]
    sql = ("SELECT start - 1 FROM x WHERE pm_algo = 'mismatches=3' AND NOT instr(matched, 'N') "
           f"AND pm_pat IN ({', '.join(map(corpora.quoted, probes))})")
    ours, theirs = shell(indexed(), sql)(), output_of(*command)
    if sorted(ours.split()) != sorted(theirs.split()):
        raise SystemExit("bowtie's hits start at other places")
    compare("1,000 20-mers with 3 mismatches, whole", lambda: in_this_setting(indexed(), sql), ours,
            "`bowtie -v 3 -a`", (lambda: output_of(*command), theirs), at_least, 3, rounds=5)


def in_this_setting(path, sql):
    return shell(path, sql, dict(os.environ))


def run_edits(genomes):
    for length, edits, target in (20, 3, 2.5), (23, 4, 6), (100, 10, 4), (1000, 50, 10):
        patterns = corpora.draw(corpora.rows("genomes"), length, 3)

        def search(build):
            counters = [searchers.ours(pattern, f"dna strand=+ edits={edits}", build)
                        for pattern in patterns]
            return lambda: [count(genomes) for count in counters]
        against_release(f"3 patterns of {length} with {edits} edits, in memory", search, target,
                        rounds=5)
    title = "100 20-mers with 3 edits in `pm_patterns`"
    if not released.is_available():
        leave_out(title, "released", 15)
        return
    patterns, options = corpora.draw(corpora.rows("genomes"), 20, 100), "strand=+ edits=3"
    hits, seconds = once(by_table("genomes", patterns, options, released.build()))
    compare(title, lambda: by_table("genomes", patterns, options), hits, "released", seconds,
            at_least, 15)


def run_plain_rows(rows, genomes):
    path, sql = corpora.database("chromosome"), "SELECT count(start) FROM t, pm_matches(seq, ?, ?)"
    compare("`GAATTC` by `pm_matches` on the chromosome",
            lambda: asking(path, sql, "GAATTC", "dna"),
            expected_count(rows, "GAATTC", ""), "row floor", (asking(path, ROW_FLOOR), 1), at_most,
            1.2, rounds=15)
    path, sql = corpora.database("genomes"), sql.replace("?, ?", f"'{PRIMER}', 'dna'")
    compare("a primer on the genomes, whole", lambda: in_this_setting(path, sql),
            str(expected_count(genomes, PRIMER, "")), "row floor",
            (shell(path, ROW_FLOOR), str(genomes.count)), at_most, 1.2, rounds=21)


def run_proteins():
    if instruction_sets()[0] != "avx512":
        row("exact search in the proteins", "avx512", "not timed: this CPU lacks it", *[""] * 3)
        return
    rows = searchers.Rows(corpora.rows("proteins"))
    for length in 4, 8, 16, 32:
        def search(build):
            counters = [searchers.ours(pattern, "", build)
                        for pattern in corpora.draw(corpora.rows("proteins"), length, 10)]
            return lambda: [count(rows) for count in counters]
        against_release(f"10 patterns of {length} in the proteins", search, 1.5, only_best=True)


def run_threads(rows, genomes, guide_hits):
    def with_worker(title, make, answer, rounds, target=1.7):
        compare(f"{title}, with one worker", lambda: make(1), answer, "without",
                (make(0), answer), at_least, target, rounds, only_best=True)

    guides = json.dumps(corpora.guides())
    with_worker("1,000 guides by `IN`",
                lambda threads: asking(indexed(), LIST, guides, GUIDE, threads=threads),
                guide_hits, 7)
    pattern, options = corpora.draw(corpora.rows("genomes"), 23, 1)[0], "strand=+ edits=4"

    def in_memory(threads):
        count = searchers.ours(pattern, f"dna {options}", workers=threads)
        return lambda: count(genomes)
    with_worker("a pattern of 23 with 4 edits, in memory", in_memory,
                expected_count(genomes, pattern, options), 21)
    with_worker("a pattern of 23 with 4 edits, in the index",
                lambda threads: asking(indexed(), ONE, pattern, options, threads=threads),
                expected_count(rows, pattern, options), 21, target=None)


def run():
    rows, genomes = (searchers.Rows(corpora.rows(name)) for name in ("chromosome", "genomes"))
    indexed(), bowtie_index()
    if released.is_available():
        released.build()
    else:
        print(f"\n{released.ABSENT}")
    heading("Guides, edits and sites", "job", "instruction set", "against", "ms", "that, ms",
            "ratio", keys=3,
            caption=f"""The text is the chromosome, except that edits are searched for on one strand
            of the genomes unless the index is named. A *guide* has `{GUIDE}`, or with a bulge
            `{BULGE}`, and both strands are searched. The 1,000 guides have 1.4 million hits, and
            2.0 million with a bulge. The *block floor* is `{BLOCK_FLOOR}`; a scan of the index also
            pays for SQLite's own work and the blocks' checksums. "Released" is the first release of
            0.1.0, built from the git history and timed in the same run; its `pm_patterns` runs
            once. The gain from a worker on a search of a few milliseconds is the least steady
            figure here. On a text that is not in the CPU's cache, exact search can be slower with
            AVX-512 than with AVX2. This does not affect SQL, where the row has just been
            copied.""")
    run_single(rows)
    guide_hits = run_guides(rows)
    run_edits(genomes)
    run_plain_rows(rows, genomes)
    run_proteins()
    run_threads(rows, genomes, guide_hits)
    run_bowtie()
