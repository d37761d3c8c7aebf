"""Each recipe, as a whole sqlite3 process, on the chromosome or a million reads and on a quarter of
that. It runs in a folder whose sql/data holds large files under the samples' names."""

import itertools
import random
import re
import subprocess
from pathlib import Path

import corpora
from measure import at_least, at_most, figure, heading, headline, output_of, race, row

READS = 1000000
MATE_ADAPTER = "AGATCGGAAGAGCGTCGTGTAGGGAAAGAGTGTAGATCTCGGTGGTCGCCGTATCATT"
COMPLEMENTS = str.maketrans("ACGT", "TGCA")

# What a user would change. The primers amplify a part of the Alu repeat.
CHANGES = {"38360, 38490": "10000001, 10002000", " LIMIT 5": "", "mismatches=6": "mismatches=4",
           " AND name IN ('cI', 'cro')": "", ".fq.gz": ".fq",
           "'GATGAGTTCGTGTCCGTACAACTGG', 'GGTTATCGAAATCAGCCACAGCGCC'":
           "'GTGGCTCACGCCTGTAATCC', 'CAGGCTGGAGTGCAGTGG'"}
HEADLINES = {"trim": ("Adapters cut off a million reads", "cutadapt"),
             "barcodes": ("Those reads trimmed and sorted by 96 barcodes", "cutadapt, run twice")}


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


def folder(share):
    def make(path):
        data, chromosome = path / "sql/data", corpora.rows("chromosome")[0]
        chromosome = chromosome[:len(chromosome) // share]
        data.mkdir(parents=True)
        (path / "build").mkdir()
        write_pairs(data, READS // share)
        write_annotation(data, len(chromosome))
        write_plasmids(data, 400 // share)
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
    return corpora.made_once(f"recipes-1-in-{share}", make)


def printed_by(name, place):
    return place / f"build/{name}.out"


def job_of(name, place):
    """tests/sql/recipes.test checks the answers, on the samples."""
    script = Path(f"sql/recipes/{name}.sql").read_text()
    for old, new in CHANGES.items():
        script = script.replace(old, new)

    def job():
        with open(printed_by(name, place), "w") as printed:
            subprocess.run(["sqlite3", "-bail", "-cmd", f".load {corpora.BUILD}/pm", "samples.db"],
                           input=f"BEGIN;\n{script}ROLLBACK;\n" if name == "keep_index" else script,
                           text=True, stdout=printed, cwd=place, check=True)
        return printed_by(name, place).stat().st_size > 0
    return job


def at_both_sizes(*names):
    return {(name, share): (job_of(name, folder(share)), True)
            for name in names for share in (1, 4)}


def run_scaling(known):
    """`known` has the times of the recipes that have run against cutadapt."""
    heading("Four times the data", "recipe", "lines printed", "s", "a quarter of the data, s",
            "times as long",
            caption="""Each [recipe](recipes.md) runs as a whole process. Its data are the reads
            above, the proteins, 400 plasmids of 4,800 bases, or the chromosome with a made-up gene
            in every 20,000 bases. The guides are those of 2,000 bases, the primers amplify a part
            of the Alu repeat, and the library has 1,000 matrices. The tests check these answers on
            the samples; here a recipe only has to succeed and print something.""")
    for name in sorted(path.stem for path in Path("sql/recipes").glob("*.sql")):
        times = known if (name, 1) in known else race(at_both_sizes(name), 5)
        whole, quarter = times[name, 1], times[name, 4]
        lines = output_of("wc", "-l", printed_by(name, folder(1))).split()[0]
        row(name, f"{int(lines):,}", figure(whole), figure(quarter), at_most(whole / quarter, 6))


def share_alike(ours, theirs):
    """Of their records, which have unique headers."""
    ours, theirs = (set(re.findall(r"(?:.*\n){4}", path.read_text())) for path in (ours, theirs))
    return len(ours & theirs) / len(ours | theirs)


def cutadapt_steps(place, name):
    """The same job. cutadapt names its files after one adapter, so it sorts in a second run."""
    sides = ["_1", "_2"] if name.endswith("paired") else ["_1"]

    def files(stem):
        return [place / f"{stem}{side}.fq" for side in sides]

    def step(flags, inputs, outputs):
        written = [word for pair in zip(["-o", "-p"], files(outputs)) for word in pair]
        return lambda: output_of("cutadapt", "--quiet", "-j", "1", "-m", "20", *flags, *written,
                                 *files(inputs))
    adapters = ["-a", corpora.ADAPTER[:30], "-A", MATE_ADAPTER[:30]][:2 * len(sides)]
    barcodes = ["-g", f"^file:{place}/sql/data/barcodes.fa", "-e", "1", "--no-indels"]
    return {"trimming": (step(adapters, "sql/data/reads", "build/theirs"), ""),
            "sorting": (step(barcodes, "build/theirs", "build/their-{name}"), "")}


def run_against_cutadapt():
    heading("A million reads or pairs, from FASTQ to FASTQ", "recipe", "s", "cutadapt, s",
            "times as fast", "identical records", in_manual=True,
            caption="""Each [recipe](recipes.md#reads) runs as a whole process. The reads are
            simulated as for the library, with 96 barcodes, and no file is compressed. cutadapt uses
            one core, and needs one run to trim and another to sort; both times are given. The
            barcode recipes always do both steps. If you only need sorting, they gain less over
            cutadapt, or are slower.""")
    place, code, times = folder(1), corpora.barcodes()[0], {}
    for kind, trimmed, sorted_, side in [("", "trimmed.fq", f"{code}.fq", 1),
                                         ("_paired", "trimmed_2.fq", f"{code}_2.fq", 2)]:
        times |= race(at_both_sizes(f"barcodes{kind}", f"trim{kind}")
                      | cutadapt_steps(place, kind), 5)
        for name, steps, compared in [
            (f"trim{kind}", ["trimming"], (trimmed, f"theirs_{side}.fq")),
            (f"barcodes{kind}", ["trimming", "sorting"], (sorted_, f"their-{code}_{side}.fq"))
        ]:
            alike = share_alike(*(place / "build" / file for file in compared))
            if alike < 0.99:
                raise SystemExit(f"{name} has only {alike:.1%} of its records as cutadapt")
            ours, theirs = times[name, 1], [times[step] for step in steps]
            row(name, figure(ours), " + ".join(map(figure, theirs)),
                at_least(sum(theirs) / ours, 2), f"{alike:.2%}")
            if name in HEADLINES:
                headline(*HEADLINES[name], "FASTQ", ours, sum(theirs))
    return times


def run():
    run_scaling(run_against_cutadapt())
