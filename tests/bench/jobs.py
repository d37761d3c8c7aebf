"""Regions, digests and PCR, against bedtools, Biopython and EMBOSS."""

import itertools
import random

import corpora
import peers
from measure import at_least, figure, heading, milliseconds, output_of, race, row, scalar, shell

PRIMERS_16S = {"V4": ("GTGYCAGCMGCCGCGGTAA", "GGACTACNVGGGTWTCTAAT"),
               "whole gene": ("AGAGTTTGATCMTGGCTCAG", "TACGGYTACCTTGTTACGACTT")}


def with_regions(corpus, count, size):
    """A database with the index `genome` and the table `regions`, and the same regions as BED."""
    chance, texts = random.Random(1), corpora.rows(corpus)
    numbers = chance.choices(range(len(texts)), [len(text) * (len(text) > size) for text in texts],
                             k=count)
    starts = [chance.randrange(len(texts[number]) - size) for number in numbers]
    regions = [(str(number + 1), start + 1, start + size, chance.choice("+-"))
               for number, start in zip(numbers, starts)]

    def make(path):
        connection = corpora.connect(path)
        connection.executescript("CREATE VIRTUAL TABLE genome USING pm_index(dna); BEGIN;"
                                 "CREATE TABLE regions(chrom, first, last, strand)")
        connection.execute("INSERT INTO genome(id, seq) SELECT id, seq FROM pm_fastx(?)",
                           (str(corpora.fasta(corpus)),))
        connection.executemany("INSERT INTO regions VALUES (?, ?, ?, ?)", regions)
        connection.execute("COMMIT")

    bed = "".join(f"{chrom}\t{first - 1}\t{last}\t.\t0\t{strand}\n"
                  for chrom, first, last, strand in regions)
    name = f"regions-{corpus}-{count}-{size}"
    return (corpora.made_once(f"{name}.db", make),
            corpora.made_once(f"{name}.bed", lambda path: path.write_text(bed)))


def run_regions():
    heading("Regions", "corpus", "regions", "bases each", "`pm_region`, ms",
            "`bedtools getfasta`, ms", "times as fast", keys=3, in_manual=True,
            caption="""Whole processes write regions of either strand as FASTA. sqlite-pm reads a
            `pm_index`, and bedtools an indexed FASTA file. For one region, the time is that of
            starting the process.""")
    sql = ("SELECT pm_fasta(printf('%s:%d-%d(%s)', chrom, first - 1, last, strand), "
           "pm_region('genome', chrom, first, last, strand), 0) FROM regions")
    for corpus, count, size in [("genomes", 5000, 500), ("chromosome", 1, 500),
                                ("chromosome", 5000, 500), ("chromosome", 200000, 50),
                                ("chromosome", 20, 1000000)]:
        database, bed = with_regions(corpus, count, size)

        def bedtools():
            return output_of("bedtools", "getfasta", "-s", "-fi", corpora.fasta(corpus),
                             "-bed", bed)
        expected = bedtools()
        ours, theirs = race({"ours": (shell(database, sql), expected),
                             "bedtools": (bedtools, expected)}).values()
        row(corpus, f"{count:,}", f"{size:,}", milliseconds(ours), milliseconds(theirs),
            at_least(theirs / ours, 1))


def run_digests():
    heading("Digests of the chromosome", "enzymes", "fragments", "ms", "times the row floor")
    connection = corpora.connect(corpora.database("chromosome"))
    length = len(corpora.rows("chromosome")[0])
    for enzymes in "EcoRI", "MseI", "EcoRI, BamHI, HindIII, BsaI, BcgI":
        digest = "FROM t, pm_digest(seq, ?)"
        floor, ours = race({
            "floor": (scalar(connection, "SELECT sum(instr(seq, '')) FROM t"), 1),
            "ours": (scalar(connection, f"SELECT sum(size) {digest}", enzymes), length)}).values()
        row(enzymes, f"{scalar(connection, f'SELECT count(*) {digest}', enzymes)():,}",
            milliseconds(ours), figure(ours / floor))


def run_pcr():
    heading("PCR with 16S primers", "amplicon", "mismatches", "products", "from FASTA, ms",
            "from a table, ms", "primersearch, ms", "times as fast from a table", keys=2,
            in_manual=True,
            caption="""Whole processes list the products in the genomes. primersearch reads the
            FASTA file. In both programs, a product may have any length.""")
    fasta = corpora.fasta("genomes")
    for (name, primers), percent in itertools.product(PRIMERS_16S.items(), (0, 10)):
        def ours(database, source):
            job = shell(database, f'SELECT id, start, "end" FROM {source}, ' +
                        "pm_amplicons(seq, '%s', '%s', " % primers +
                        f"'mismatches={percent}% longest=1000000000')")
            return lambda: sorted(job().split())

        def theirs():
            return sorted("%d|%d|%d" % product[:3]
                          for product in peers.primersearch(fasta, primers, percent))
        from_table = ours(corpora.database("genomes"), "t")
        products = from_table()
        times = race({"file": (ours(":memory:", f"pm_fastx({corpora.quoted(fasta)})"), products),
                      "table": (from_table, products), "theirs": (theirs, products)}, rounds=5)
        row(name, f"{percent}%", len(products), *map(milliseconds, times.values()),
            at_least(times["theirs"] / times["table"], 10))


def run():
    run_pcr()
    run_digests()
    run_regions()
