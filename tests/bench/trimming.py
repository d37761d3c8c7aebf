"""The command's jobs for reads, as whole processes on one core, against cutadapt and a0871c9."""

import os
import random
import re

import corpora
import recipes
import released
from measure import (at_least, at_most, figure, heading, headline, milliseconds, once, output_of,
                     race, row, shell)

HEADLINES = {"trim": ("`trim` the adapters off a million reads", "cutadapt"),
             "barcodes": ("`demux` and trim those reads by 96 barcodes", "cutadapt, run twice")}
TARGETS = {"trim": 2.5, "trim_paired": 2.5, "barcodes": 3.5, "barcodes_paired": 3.5}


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
    adapters = ["-a", corpora.ADAPTER[:30], "-A", recipes.MATE_ADAPTER[:30]][:2 * len(sides)]
    barcodes = ["-g", f"^file:{place}/sql/data/barcodes.fa", "-e", "1", "--no-indels"]
    return {"trimming": step(adapters, "sql/data/reads", "build/theirs"),
            "sorting": step(barcodes, "build/theirs", "build/their-{name}")}


def command_for(place, name, *options):
    """Does what the recipe of that name did in a0871c9."""
    sides = ["_1", "_2"] if name.endswith("paired") else [""]
    reads = [f"sql/data/reads{side or '_1'}.fq" for side in sides]
    options += (*recipes.ADAPTERS[:2 + 2 * len(sides)],)
    if name.startswith("barcodes"):
        return recipes.command_in(place, "demux", "sql/data/barcodes.fa", *reads, "-m", "1",
                                  *options, "-o", "build/{name}.fq")
    outputs = [word for flag, side in zip(["-o", "-p"], sides)
               for word in (flag, f"build/trimmed{side}.fq")]
    return recipes.command_in(place, "trim", *reads, *options, *outputs)


def race_anew(place, jobs, rounds):
    """Median seconds. Earlier files are removed first, as replacing one may wait for the disk."""
    times = {name: [] for name in jobs}
    for _ in range(rounds):
        for name, job in jobs.items():
            for path in (place / "build").iterdir():
                path.unlink()
            times[name].append(once(job)[1])
    return {name: sorted(each)[rounds // 2] for name, each in times.items()}


def run_recipes():
    heading("A million reads or pairs, from FASTQ to FASTQ", "job", "s",
            "times as long with `--quality 20`", "times as fast as a0871c9", "cutadapt, s",
            "times as fast", "identical records", in_manual=True,
            caption="""[`sqlite-pm trim` and `demux`](command.md#trim) run on one core, and so does
            the recipe of release a0871c9 for the same job, with its own library. The reads are
            simulated as for the library, with 96 barcodes, and no file is compressed. cutadapt is
            timed once. It needs one run to trim and another to sort; both times are given. `demux`
            does both steps.""")
    place, code = recipes.folder(1), corpora.barcodes()[0]
    for kind, trimmed, sorted_, side in [("", "trimmed.fq", f"{code}.fq", 1),
                                         ("_paired", "trimmed_2.fq", f"{code}_2.fq", 2)]:
        cases = [(f"trim{kind}", ["trimming"], (trimmed, f"theirs_{side}.fq")),
                 (f"barcodes{kind}", ["trimming", "sorting"], (sorted_, f"their-{code}_{side}.fq"))]
        jobs = {(name, way): command_for(place, name, *options) for name, *_ in cases
                for way, options in [("ours", []), ("quality", ["--quality", "20"])]}
        if released.is_available():
            checkout = released.build(released.SECOND).parent
            jobs |= {(name, "earlier"): recipes.recipe_in(place, name, checkout)
                     for name, *_ in cases}
        times = race_anew(place, jobs, 5)
        times |= {step: once(job)[1] for step, job in cutadapt_steps(place, kind).items()}
        for name, steps, compared in cases:
            jobs[name, "ours"]()
            alike = share_alike(*(place / "build" / file for file in compared))
            if alike < 0.99:
                raise SystemExit(f"{name} has only {alike:.1%} of its records as cutadapt")
            ours, theirs = times[name, "ours"], [times[step] for step in steps]
            row(name.replace("barcodes", "demux").replace("_", ", "), figure(ours),
                at_most(times[name, "quality"] / ours, 1.2),
                at_least(times[name, "earlier"] / ours, TARGETS[name])
                if released.is_available() else "",
                " + ".join(map(figure, theirs)), at_least(sum(theirs) / ours, 2), f"{alike:.2%}")
            if name in HEADLINES:
                headline(*HEADLINES[name], "FASTQ", ours, sum(theirs))


def write_cells(folder):
    """As in 10x's whitelist, each barcode joins one of 1,920 first halves to one of 384 second
    halves. The reads are of 10,000 cells, with 1% of their bases wrong."""
    chance = random.Random(1)
    halves = sorted({"".join(chance.choices("ACGT", k=8)) for _ in range(2500)})
    chance.shuffle(halves)
    codes = [left + right for left in halves[:1920] for right in halves[1920:2304]]
    cells, exact = chance.sample(codes, 10000), set(codes)
    folder.mkdir()
    reads = ["".join(chance.choice("ACGT".replace(base, "")) if chance.random() < 0.01 else base
                     for base in chance.choice(cells)) for _ in range(recipes.READS)]
    (folder / "reads.fq").write_text("".join(
        f"@r{number}\n{read}ACGTACGTAC\n+\n{'F' * 26}\n" for number, read in enumerate(reads)))
    connection = corpora.connect(folder / "cells.db")
    for table, words in ("exact", ""), ("near", "mismatches=1 best"):
        connection.execute(f"CREATE VIRTUAL TABLE {table} USING "
                           f"pm_patterns(dna strand=+ at=start {words})")
        connection.execute("BEGIN")
        connection.executemany(f"INSERT INTO {table}(pattern) VALUES (?)", zip(codes))
        connection.execute("COMMIT")
    found = sum(read in exact or any(read[:at] + base + read[at + 1:] in exact
                                     for at in range(16) for base in "ACGT") for read in reads)
    (folder / "answers").write_text(f"{sum(read in exact for read in reads)} {found}")


def run_whitelist():
    heading("A million reads against 737,280 barcodes", "exact, ms", "`mismatches=1 best`, ms",
            "times as long", in_manual=True,
            caption="""Whole processes compile a stored whitelist, and read `pattern` and `pm_ties`
            for each read of a FASTQ file. 1% of the barcodes' bases are wrong.""")
    folder = corpora.made_once("cells", write_cells)
    exact, near = race({
        table: (shell(folder / "cells.db", f"""
            SELECT count(pattern) FROM pm_fastx({corpora.quoted(folder / "reads.fq")}), {table}(seq)
            WHERE ifnull(pm_ties, 0) >= 0"""), answer)
        for table, answer in zip(["exact", "near"], (folder / "answers").read_text().split())
    }).values()
    row(milliseconds(exact), milliseconds(near), at_most(near / exact, 1.5))


def run():
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    run_whitelist()
    run_recipes()
