"""Reading FASTA and FASTQ: the sqlite3 process against seqkit's."""

import random
import subprocess

import corpora
from measure import at_least, heading, milliseconds, output_of, race, row, shell


def write_fastq(path):
    chance = random.Random(1)
    with open(path, "w") as file:
        for number, read in enumerate(corpora.rows("reads")):
            quality = "".join(chance.choices("F:,#", (85, 8, 6, 1), k=len(read)))
            file.write(f"@read{number} 1:N:0\n{read}\n+\n{quality}\n")


def gzipped(plain):
    def make(path):
        with open(path, "wb") as file:
            subprocess.run(["gzip", "-c", plain], stdout=file, check=True)
    return corpora.made_once(plain.name + ".gz", make)


def run():
    heading("Reading files", "file", "`count(seq)`, ms", "`seqkit stats`, ms", "times as fast",
            in_manual=True,
            caption="Both are whole processes that count the records.")
    for name, plain in [("genomes", corpora.fasta("genomes")),
                        ("reads", corpora.made_once("reads.fq", write_fastq))]:
        records = str(len(corpora.rows(name)))
        for path, target in (plain, 1), (gzipped(plain), 1.5):
            ours = shell(":memory:", f"SELECT count(seq) FROM pm_fastx({corpora.quoted(path)})")
            times = race({
                "ours": (ours, records),
                "seqkit": (lambda: output_of("seqkit", "stats", "-T", path).split("\t")[-5],
                           records),
            })
            row(path.name, *map(milliseconds, times.values()),
                at_least(times["seqkit"] / times["ours"], target))
