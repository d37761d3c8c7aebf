"""Each recipe and job, as a whole process, on the chromosome or a million reads and on a quarter
of that. It runs in a folder whose sql/data holds large files under the samples' names."""

import itertools
import random
import re
import shutil
import subprocess
from pathlib import Path

import corpora
from measure import at_most, figure, heading, output_of, race, row

READS = 1000000
MATE_ADAPTER = "AGATCGGAAGAGCGTCGTGTAGGGAAAGAGTGTAGATCTCGGTGGTCGCCGTATCATT"
COMPLEMENTS = str.maketrans("ACGT", "TGCA")

ADAPTERS = ["-s", "20", "-a", corpora.ADAPTER[:30], "-A", MATE_ADAPTER[:30]]

# What a user would change in a recipe, and the arguments of each job.
CHANGES = {"38360": "10000001", "38490": "10002000", ".fq.gz": ".fq"}
JOBS = {
    "count": "sql/data/guides.csv sql/data/reads_1.fq -m 1",
    "demux": "sql/data/barcodes.fa sql/data/reads_1.fq -m 1 -o build/{name}.fq",
    "digest": "EcoRI,PstI,BglII chromosome.fa",
    "find": "EcoRI chromosome.fa --annotations sql/data/lambda.gff3",
    "index": "chromosome.fa -o build/index.db",
    "motifs": "sql/data/motifs.jaspar sql/data/plasmid.gb --p 1e-6",
    "offtargets": "sql/data/guides.csv chromosome.fa --bulges 1",
    "pcr": "sql/data/primers.csv chromosome.fa -m 2 --exact3 3 --longest 3000 --multiplex",
    "trim": f"sql/data/reads_1.fq -a {corpora.ADAPTER[:30]} -o build/trimmed.fq",
}


def write_pairs(data, count):
    """As the library, with an exact second read of each insert."""
    chance, codes = random.Random(1), corpora.barcodes()
    qualities = ["".join(chance.choices("F:,#", (85, 8, 6, 1), k=150)) for _ in range(1000)]
    reads = itertools.cycle(corpora.rows("reads"))
    with open(data / "reads_1.fq", "w") as first, open(data / "reads_2.fq", "w") as second:
        for number, read in zip(range(count), reads):
            insert = corpora.misread(chance.choice(codes), chance, 0.01)
            insert += read[:chance.randrange(5, 366)]
            adapter = corpora.misread(corpora.ADAPTER, chance, 0.01) if len(insert) < 150 else ""
            mate = insert[::-1].translate(COMPLEMENTS) + MATE_ADAPTER
            for file, side, text in (first, 1, insert + adapter), (second, 2, mate):
                file.write(f"@read{number} {side}:N:0\n{(text + 'G' * 150)[:150]}\n+\n"
                           f"{chance.choice(qualities)}\n")
    (data / "barcodes.fa").write_text("".join(f">{code}\n{code}\n" for code in codes))


def write_annotation(data, length):
    """A gene with ten exons in every 20,000 bases."""
    with open(data / "lambda.gff3", "w") as file:
        for number, start in enumerate(range(1001, length - 20000, 20000)):
            line = "NC_001416.1\t.\t%s\t%d\t%d\t.\t" + "+-"[number % 2] + "\t.\t%s\n"
            file.write(line % ("gene", start, start + 14999, f"ID=g{number};Name=G{number}"))
            for exon in range(start, start + 15000, 1500):
                file.write(line % ("exon", exon, exon + 199, f"Parent=g{number}"))


def write_plasmids(data, count):
    with open(data / "plasmid.gb", "w") as file:
        for number, text in enumerate(corpora.cut(corpora.rows("genomes")[0], 4800)[:count]):
            print(f"LOCUS       p{number} 4800 bp DNA circular\nORIGIN", *corpora.cut(text, 60),
                  "//", sep="\n", file=file)


def write_sheets(data):
    """The primers amplify a part of the Alu repeat. The guides and alleles are from the start of
    the chromosome, which both sizes have."""
    start = corpora.rows("chromosome")[0][10000000:10200000].upper()
    (data / "primers.csv").write_text("Alu,GTGGCTCACGCCTGTAATCC,CAGGCTGGAGTGCAGTGG\n")
    guides = re.findall("([ACGT]{20}).GG", start)[:50] + [
        read[:20] for read in corpora.rows("reads")[:50] if "N" not in read]
    (data / "guides.csv").write_text("".join(f"g{n},{guide}\n" for n, guide in enumerate(guides)))
    corpora.write_fasta(data / "alleles.fa", corpora.cut(start, 1000)[:50])
    shutil.copy("sql/data/peptides.csv", data)
    with open(data / "peptides.csv", "a") as file:
        file.writelines(f"q{n},{text[1:12]}\n" for n, text in enumerate(corpora.rows("proteins")))


def folder(share):
    def make(path):
        data, chromosome = path / "sql/data", corpora.rows("chromosome")[0]
        chromosome = chromosome[:len(chromosome) // share]
        data.mkdir(parents=True)
        (path / "build").mkdir()
        write_pairs(data, READS // share)
        write_annotation(data, len(chromosome))
        write_plasmids(data, 400 // share)
        write_sheets(data)
        (path / "chromosome.fa").write_text(f">NC_001416.1\n{chromosome}\n")
        (data / "motifs.jaspar").write_text("".join(
            f">M{number}\n{matrix}\n"
            for number, matrix in enumerate(corpora.matrix_library(1000))))
        connection = corpora.connect(path / "samples.db")
        connection.executescript("CREATE TABLE genomes(id, seq); CREATE TABLE proteins(id, seq);"
                                 "CREATE VIRTUAL TABLE genome USING pm_index(dna); BEGIN")
        for table in "genomes", "genome":
            connection.execute(f"INSERT INTO {table}(id, seq) VALUES ('NC_001416.1', ?)",
                               (chromosome,))
        connection.executemany("INSERT INTO proteins VALUES (?, ?)",
                               enumerate(corpora.rows("proteins")[::share]))
        connection.execute("COMMIT")
    return corpora.made_once(f"jobs-1-in-{share}", make)


def printed_by(name, place):
    return place / f"build/{name}.out"


def running(name, place, words, script=None):
    """The tests check the answers, on the samples."""
    def job():
        with open(printed_by(name, place), "w") as printed:
            subprocess.run(words, input=script, text=True, stdout=printed, cwd=place, check=True,
                           stderr=subprocess.DEVNULL)
        return printed_by(name, place).stat().st_size > 0
    return job


def command_in(place, name, *words):
    return running(name, place, [corpora.BUILD / "sqlite-pm", name, *words])


def recipe_in(place, name, checkout=Path(".")):
    script = (checkout / f"sql/recipes/{name}.sql").read_text()
    for old, new in CHANGES.items():
        script = script.replace(old, new)
    return running(name, place,
                   ["sqlite3", "-bail", "-cmd", f".load {checkout.resolve()}/build/pm",
                    "samples.db"],
                   f"BEGIN;\n{script}ROLLBACK;\n" if name == "keep_index" else script)


def job_of(name, place):
    return command_in(place, name, *JOBS[name].split()) if name in JOBS else recipe_in(place, name)


def run():
    heading("Four times the data", "recipe", "lines printed", "s", "a quarter of the data, s",
            "times as long",
            caption="""Each job and recipe runs as a whole process. Its data are a million
            reads, the proteins, 400 plasmids of 4,800 bases, or the chromosome with a made-up gene
            in every 20,000 bases. The guides are those of 2,000 bases, the primers amplify a part
            of the Alu repeat, and the library has 1,000 matrices. The tests check these answers on
            the samples; here a recipe only has to succeed and print something.""")
    for name in sorted(path.stem for path in Path("sql/recipes").glob("*.sql")):
        whole, quarter = race({share: (job_of(name, folder(share)), True) for share in (1, 4)},
                              3).values()
        lines = output_of("wc", "-l", printed_by(name, folder(1))).split()[0]
        row(name, f"{int(lines):,}", figure(whole), figure(quarter), at_most(whole / quarter, 6))
