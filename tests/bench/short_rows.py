"""Barcodes, guides and motif libraries in short rows, and large sets that defeat simple seeds."""

import functools
import json
import os
import random
import subprocess

import corpora
import genome
import peers
import released
import searchers
from genome import compare
from measure import at_least, at_most, heading, milliseconds, once, peak_heap, race, row

COLUMNS = "job", "instruction set", "against", "ms", "that, ms", "ratio"
FLANK = "TCTTGTGGAAAGGACGAAACAC"


@functools.cache
def pieces(width, letters):
    """Rows of this width from all over the genomes, with so many letters in all."""
    cut = [piece for text in corpora.rows("genomes") for piece in corpora.cut(text, width)]
    return cut[::len(cut) * width // letters][:letters // width]


def scanning(patterns, options, texts, build=corpora.BUILD):
    """A job that counts the hits of a compiled pattern, or of a list of them."""
    count = (searchers.our_set if isinstance(patterns, list) else searchers.ours)(
        patterns, options, build)
    rows = searchers.Rows(texts)
    return lambda: count(rows)


def against_release(title, patterns, options, texts, target):
    if not released.is_available():
        genome.leave_out(title, "released", target)
        return
    theirs = scanning(patterns, options, texts, released.build(released.SECOND))
    hits = theirs()
    compare(title, lambda: scanning(patterns, options, texts), hits, "released", (theirs, hits),
            at_least, target, rounds=5)


def run_barcodes():
    genomes = corpora.rows("genomes")
    for width, target in (150, 15), (1000, 22), (10_000, 3):
        against_release(f"96 patterns of 24 with 4 edits, in rows of {width:,}",
                        corpora.draw(genomes, 24, 96), "dna strand=+ edits=4",
                        pieces(width, 1_500_000), target)
    against_release("100 patterns of 20 with 3 edits, in rows of 150",
                    corpora.draw(genomes, 20, 100), "dna strand=+ edits=3", pieces(150, 1_500_000),
                    9)


def run_one_pattern():
    for width, target in (150, 2.3), (1000, 3.6):
        against_release(f"a pattern of 23 with 4 edits, in rows of {width:,}",
                        corpora.draw(corpora.rows("genomes"), 23, 1)[0], "dna strand=+ edits=4",
                        pieces(width, 24_000_000), target)


def against_hyperscan(title, motifs, spell, options, texts, target):
    """Hyperscan counts the distinct ends of hits, and we count their starts. So our count is
    checked by Hyperscan on the reversed texts, with the motifs reversed."""
    def hyperscan(step):
        count = searchers.hyperscan([corpora.as_expression(motif[::step]) for motif in motifs],
                                    literal=False)
        rows = searchers.Rows([text[::step] for text in texts])
        return lambda: count(rows)

    patterns, theirs = list(map(spell, motifs)), hyperscan(1)
    starts = hyperscan(-1)()
    if scanning(list(map(corpora.as_expression, motifs)), "regex all", texts)() != starts:
        raise SystemExit(f"{title}: Hyperscan finds {starts} starts, and we do not")
    hits = sum(scanning(pattern, options, texts)() for pattern in patterns)
    compare(title, lambda: scanning(patterns, options, texts), hits, "Hyperscan's scan",
            (theirs, theirs()), at_least, target, rounds=5)


def run_motifs():
    proteins, motifs = corpora.rows("proteins")[:6000], corpora.motifs("proteins", 1000)
    against_hyperscan("1,000 PROSITE motifs in 6,000 proteins", motifs, corpora.as_prosite,
                      "prosite", proteins, 2)
    against_hyperscan("the same as regular expressions", motifs, corpora.as_expression,
                      "regex protein", proteins, 1.2)
    against_hyperscan("100 DNA expressions in 30,000 reads", corpora.motifs("genomes", 100, 15, 25),
                      corpora.as_expression, "regex dna strand=+", pieces(150, 4_500_000), 1.2)


def run_guides():
    guides = corpora.guides(10_000)
    for width in 150, 1000:
        against_release(f"10,000 guides with 3 mismatches, in rows of {width:,}", guides,
                        "dna mismatches=3 exact3=3", pieces(width, 600_000), 15)


def run_flank():
    guides, chance = corpora.draw_bases(20, 77_000), random.Random(1)
    reads = [(start[:chance.randrange(9)] + FLANK + chance.choice(guides) + rest)[:100]
             for start, rest in zip(corpora.random_bases(8, 100_000),
                                    corpora.random_bases(60, 100_000, 2))]
    options, flanked = "dna strand=+ mismatches=1", [FLANK + guide for guide in guides]
    bare = scanning(guides, options, reads)
    compare("77,000 guides after one flank, in 100,000 reads",
            lambda: scanning(flanked, options, reads), near_copies(flanked, reads),
            "without the flank", (bare, near_copies(guides, reads)), at_most, 2)


def near_copies(patterns, texts):
    """Counts the hits with at most one mismatch. In each, the even or the odd letters of the last
    20 are unchanged."""
    length, by_even, by_odd = len(patterns[0]), {}, {}
    for pattern in patterns:
        by_even.setdefault(pattern[-20::2], []).append(pattern)
        by_odd.setdefault(pattern[-19::2], []).append(pattern)
    windows = (text[start:start + length] for text in texts
               for start in range(len(text) - length + 1))
    return sum(sum(map(str.__ne__, pattern, window)) <= 1 for window in windows
               for pattern in {*by_even.get(window[-20::2], ()), *by_odd.get(window[-19::2], ())})


def run_whitelist():
    barcodes, chance = corpora.random_bases(16, 3_000_000), random.Random(1)
    options = "dna strand=+ at=start mismatches=1"
    reads = [corpora.misread(barcodes[chance.randrange(300_000)], chance, 0.01) + rest
             for rest in corpora.random_bases(12, 200_000, 2)]

    def hits_of(whitelist):
        copies = {}
        for barcode in whitelist:
            copies[barcode] = copies.get(barcode, 0) + 1
        return sum(copies.get(near, 0) for read in reads for near in
                   {read[:at] + base + read[at + 1:16] for at in range(16) for base in "ACGT"})
    compare("3 million barcodes of 16 at the start of 200,000 reads",
            lambda: scanning(barcodes, options, reads), hits_of(barcodes), "300,000 barcodes",
            (scanning(barcodes[:300_000], options, reads), hits_of(barcodes[:300_000])), at_most, 3)


def run_alleles():
    alleles, text = corpora.alleles(), corpora.rows("genomes")[8]  # Staphylococcus aureus JKD6008
    title = f"{len(alleles):,} alleles in one genome, compiling included"

    def whole(kind, build=corpora.BUILD):
        return lambda: scanning(alleles, f"dna {kind}=10%", [text], build)()

    if released.is_available():
        hits, seconds = once(whole("mismatches", released.build(released.SECOND)))
        plain, _ = compare(f"{title}, `mismatches=10%`", lambda: whole("mismatches"), hits,
                           "released", seconds, at_least, 10, rounds=5)
    else:
        genome.leave_out(f"{title}, `mismatches=10%`", "released", 10)
        plain = once(whole("mismatches"))[1]
    hits = whole("edits")()
    compare(f"{title}, `edits=10%`", lambda: whole("edits"), hits, "`mismatches=10%`", plain,
            at_most, 3, rounds=5)

    def make(path):
        connection = corpora.connect(path)
        connection.execute("CREATE VIRTUAL TABLE many USING pm_patterns(dna edits=10%)")
        connection.execute("INSERT INTO many(pattern) SELECT value FROM json_each(?)",
                           [json.dumps(alleles)])
        connection.execute("CREATE TABLE t AS SELECT ? AS seq", [text])
        connection.close()
    peak = peak_heap(corpora.made_once("alleles.db", make), "SELECT count(*) FROM t, many(seq)",
                     hits)
    row("the same in SQL, peak memory", "", "", "", "", at_most(peak / 1e6, 500, "MB"))


def run_bowtie(count, mismatches):
    """bowtie reports a palindrome twice, so there are none."""
    probes = [probe for probe in corpora.draw_bases(20, count + 100)
              if probe != peers.reverse_complement(probe)][:count]
    reads = corpora.made_once(f"20-mers-{count}.fa", lambda path: corpora.write_fasta(path, probes))
    bowtie = ["bowtie", "-v", str(mismatches), "-a", "-f", "--suppress", "1,2,3,5,6,7,8", "-x",
              genome.bowtie_index(), reads]
    sql = (f"SELECT start - 1 FROM x WHERE pm_algo = 'mismatches={mismatches}' "
           + "AND NOT instr(matched, 'N') " * (mismatches > 0)
           + f"AND pm_pat IN (SELECT seq FROM pm_fastx({corpora.quoted(reads)}))")
    printed = corpora.WORK / "starts.txt"

    def printing(*command):
        def job(env=dict(os.environ)):
            with open(printed, "w") as file:
                subprocess.run(command, stdout=file, stderr=subprocess.DEVNULL, env=env, check=True)
            return printed.stat().st_size
        return job

    def ours():
        return printing("sqlite3", "-cmd", ".load build/pm", genome.indexed(), sql)

    def sum_of_starts():
        with open(printed) as file:
            return sum(map(int, file))

    size, seconds = once(printing(*bowtie))
    starts = sum_of_starts()
    compare(f"{count:,} 20-mers with `mismatches={mismatches}`", ours, size,
            f"`bowtie -v {mismatches} -a`", seconds, at_least, 3, rounds=3)
    if sum_of_starts() != starts:
        raise SystemExit("bowtie's hits start at other places")
    printed.unlink()


def run_against_members():
    heading("A set against its members one by one", "job", "set, ms", "one by one, ms",
            "times as long", caption="One letter in 200 of the text is an N.")
    chance, genomes = random.Random(1), corpora.rows("genomes")
    text = "".join("N" if chance.random() < 0.005 else base for base in genomes[0][:300_000])
    for width in 150, 10_000:
        texts = corpora.cut(text, width)
        for count, length, algo in [(20, 20, "wild"), (300, 30, "wild mismatches=1"),
                                    (5, 100, "wild edits=3"), (50, 100, "wild edits=3"),
                                    (50, 500, "wild mismatches=5 gaps=5"), (20, 1000, "edits=20%")]:
            patterns = corpora.draw([genomes[0][:300_000]], length, count)
            each = [scanning(pattern, f"dna {algo}", texts) for pattern in patterns]
            hits = sum(job() for job in each)
            together, apart = race({"set": (scanning(patterns, f"dna {algo}", texts), hits),
                                    "each": (lambda: sum(job() for job in each), hits)}, 5).values()
            row(f"{count} of {length:,}, `{algo}`, in rows of {width:,}", milliseconds(together),
                milliseconds(apart), at_most(together / apart, 1.5))


def run():
    if released.is_available():
        released.build(released.SECOND)
    else:
        print(f"\n{released.ABSENT}")
    heading("Libraries against Hyperscan", *COLUMNS, keys=2, in_manual=True,
            caption="""The scan alone, in memory, a row at a time. The DNA expressions are made as
            the motifs are, from 15 to 25 bases, and are searched for on one strand.""")
    run_motifs()
    heading("Against bowtie, with many probes", *COLUMNS, keys=2, in_manual=True,
            caption="""Whole processes, which read the probes from FASTA, search their own index of
            the chromosome on both strands, and write each hit's start to a file. Ours uses `pm_pat
            IN`. The probes come from the chromosome, so some lie in repeats, and there are 10 and
            15 million hits. bowtie runs once, and sqlite-pm three times.""")
    run_bowtie(1_000_000, 0)
    run_bowtie(100_000, 1)
    heading("Short rows and large sets", *COLUMNS, keys=3,
            caption="""In memory, a row at a time. The rows are cut from the genomes. Guides and
            alleles are searched for on both strands, and all else on one. "Released" is the last
            release of 0.1.0, built from the git history and timed in the same run.""")
    run_barcodes()
    run_one_pattern()
    run_guides()
    run_flank()
    run_whitelist()
    run_alleles()
    run_against_members()
