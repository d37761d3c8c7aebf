"""Reading and writing files: the sqlite3 process against seqkit's and bedtools'."""

import os
import random
import shutil
import subprocess
import time

import corpora
import recipes
from measure import at_least, at_most, figure, heading, milliseconds, output_of, race, row, shell

WRITTEN = corpora.WORK / "written"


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


def run_reading():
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


def empty(folder):
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)


def writing(path, job):
    """A job that writes a new file, as replacing one makes some file systems wait for the disk."""
    def anew():
        path.unlink(missing_ok=True)
        return job()
    return anew, ""


def run_copying():
    heading("Copying a million reads", "files", "`pm_output`, ms", "`seqkit seq`, ms",
            "times as fast", "size against `gzip -1`", in_manual=True,
            caption="""Whole processes on one core read the simulated FASTQ file and write it again.
            The time includes removing the last run's file.""")
    plain = recipes.folder(1) / "sql/data/reads_1.fq"
    quickly_packed = len(subprocess.check_output(["gzip", "-1c", plain]))
    empty(WRITTEN)
    for name, source, target in ("plain", plain, 1), ("gzip", gzipped(plain), 2):
        ours, theirs = (WRITTEN / f"{whose}-{source.name}" for whose in ("ours", "theirs"))
        times = race({
            "ours": writing(ours, shell(":memory:", f"""
                INSERT INTO pm_output(path, header, seq, qual) SELECT {corpora.quoted(ours)},
                pm_header, seq, qual FROM pm_fastx({corpora.quoted(source)})""")),
            "seqkit": writing(theirs,
                              lambda: output_of("seqkit", "seq", "-j1", source, "-o", theirs))})
        output_of("zcmp", ours, plain)
        row(name, *map(milliseconds, times.values()),
            at_least(times["seqkit"] / times["ours"], target),
            at_most(ours.stat().st_size / quickly_packed, 1.2) if name == "gzip" else "")


def demultiplex(copies):
    """Gives the seconds, the peak memory in MB, and the pairs in all samples."""
    samples = recipes.folder(1) / "sql/data"
    empty(WRITTEN)
    names = ["reads_1.fq.gz", "reads_2.fq.gz"]
    for name in names:
        (WRITTEN / name).write_bytes(gzipped(samples / name[:-3]).read_bytes() * copies)
    started = time.perf_counter()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", corpora.BUILD / "sqlite-pm", "demux",
                           samples / "barcodes.fa", *names, "-m", "1", *recipes.ADAPTERS,
                           "-o", "{name}.fq.gz"],
                          cwd=WRITTEN, check=True, text=True, capture_output=True)
    return (time.perf_counter() - started, int(done.stderr.split()[-1]) * 1024 / 1e6,
            sum(map(int, done.stdout.split()[3::2])))


def run_demultiplexing():
    heading("Pairs into 96 samples' gzip files", "million pairs", "s",
            "time for each pair, against 1", "peak memory", in_manual=True,
            caption="""[`sqlite-pm demux`](command.md#demux) runs once on one core, on copies
            of the simulated reads in gzip files. The memory is that of the whole process.""")
    runs = {copies: demultiplex(copies) for copies in (1, 10)}
    for copies, (seconds, memory, pairs) in runs.items():
        if pairs != copies * runs[1][2] or pairs < 0.9 * copies * recipes.READS:
            raise SystemExit(f"{copies} copies of the reads gave {pairs} pairs")
        row(copies, figure(seconds), at_most(seconds / copies / runs[1][0], 1.2),
            at_most(memory, 200, "MB"))


def random_bed(name, lengths):
    """200,000 intervals on 20 sequences of 100 million bases, sorted as `closest` needs them."""
    chance = random.Random(name)
    starts = sorted((f"chr{chance.randint(1, 20)}", chance.randrange(10 ** 8))
                    for _ in range(200000))
    return corpora.made_once(f"{name}.bed", lambda path: path.write_text("".join(
        f"{chrom}\t{start}\t{start + chance.randrange(*lengths)}\t{name}{number}\n"
        for number, (chrom, start) in enumerate(starts))))


def run_annotating():
    heading("200,000 hits against 200,000 features", "features", "rows", "`pm_annotations_at`, ms",
            "only counted", "bedtools", "its ms", "times as fast", in_manual=True,
            caption="""Whole processes on one core read two BED files, and print the same rows. The
            features have up to 20,000 bases. Both files are sorted, which only bedtools needs.""")
    hits, features = random_bed("hit", (20, 24)), random_bed("gene", (100, 20000))
    for kind, words, command in [("overlapping", "", ["intersect", "-wa", "-wb"]),
                                 ("overlapping", "", ["intersect", "-wa", "-wb", "-sorted"]),
                                 ("nearest", "nearest", ["closest", "-d"])]:
        columns = 'h.id, h.start - 1, h."end", h.name, f.id, f.start - 1, f."end", f.name'
        tables = f"""pm_annotations({corpora.quoted(hits)}) h, pm_annotations_at(
                     {corpora.quoted(features)}, h.id, h.start, h."end", '{words}') f"""
        ours = shell(":memory:", f"SELECT {columns}{', distance' * bool(words)} FROM {tables}")
        counting = shell(":memory:", f"SELECT count(coalesce(h.name, f.name)) FROM {tables}")

        def bedtools():
            return output_of("bedtools", *command, "-a", hits, "-b", features)
        answers = {job: job() for job in (ours, bedtools)}
        lines = sorted(answers[ours].replace("|", "\t").split("\n"))
        if lines != sorted(answers[bedtools].split("\n")):
            raise SystemExit(f"the {kind} features differ from those of bedtools")
        answers[counting] = str(len(lines))
        mine, theirs, unprinted = race({job: (job, answers[job]) for job in answers}).values()
        row(kind, f"{len(lines):,}", milliseconds(mine), milliseconds(unprinted),
            f"`{' '.join(command)}`", milliseconds(theirs), at_least(theirs / mine, 1))


def run():
    run_reading()
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    run_copying()
    run_annotating()
    run_demultiplexing()
    shutil.rmtree(WRITTEN)
