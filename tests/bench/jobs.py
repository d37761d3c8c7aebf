"""Regions, digests and PCR, against bedtools, Biopython and EMBOSS."""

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
    heading("Regions on either strand, written as FASTA by whole processes", "corpus", "regions",
            "bases each", "`pm_region`, ms", "`bedtools getfasta`, ms", "times as fast")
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
    heading("16S primers on the genomes, by whole processes", "amplicon", "mismatches", "products",
            "`pm_amplicons`, ms", "primersearch, ms", "times as fast")
    for name, primers in PRIMERS_16S.items():
        for percent in 0, 10:
            sql = ("SELECT count(size) FROM t, pm_amplicons(seq, '%s', '%s', " % primers +
                   f"'mismatches={percent}% longest=1000000000')")
            ours = shell(corpora.database("genomes"), sql)

            def theirs():
                return str(len(peers.primersearch(corpora.fasta("genomes"), primers, percent)))
            products = theirs()
            times = race({"ours": (ours, products), "theirs": (theirs, products)}, rounds=5)
            row(name, f"{percent}%", products, *map(milliseconds, times.values()),
                at_least(times["theirs"] / times["ours"], 10))


def run():
    run_regions()
    run_digests()
    run_pcr()
