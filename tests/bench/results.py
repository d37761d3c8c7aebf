"""The parts of a run, and their results, which are saved under build/bench/results as each ends."""

import hashlib
import json
import os
import platform
import re
import sqlite3
from pathlib import Path

import corpora
from measure import output_of, scalar

FOLDER = corpora.WORK / "results"

# Each module, with its heading in the manual, or None if it has no table there. The README's table
# has the whole jobs of `command` and `trimming`.
PARTS = {
    "command": None,
    "biology": "Primers and motifs",
    "jobs": "PCR and regions",
    "kinds": "Six frames, regular expressions and matrices",
    "genome": "Whole genomes",
    "trimming": "Trimming and demultiplexing",
    "short_rows": "Barcodes and motif libraries",
    "files": "Files",
    "sets": "Many patterns",
    "index": "The index",
    "exact_sql": "Exact search in SQL",
    "exact": "Exact search in memory",
    "repeats": None,
    "recipes": None,
    "read_ends": None,
    "joins": None,
    "workers": None,
    "cliffs": None,
    "row_lengths": None,
    "filters": None,
    "billions": "Three billion bases",
}
PEERS = {"seqkit": "seqkit", "EMBOSS": "emboss", "bowtie": "bowtie", "cutadapt": "cutadapt",
         "bedtools": "bedtools", "Biopython": "python3-biopython", "Hyperscan": "libhyperscan-dev",
         "edlib": "libedlib-dev", "ripgrep": "ripgrep", "PCRE2": "libpcre2-dev"}


def instruction_set():
    return scalar(corpora.connect(":memory:"),
                  "SELECT detail FROM pm_features WHERE name = 'vectors'")()


def machine():
    facts = dict(re.findall(r"(.+?)\s*: (.*)", Path("/proc/cpuinfo").read_text()))
    cpu = facts.get("model name", platform.machine())
    if "cpu family" in facts:
        cpu += f" (family {facts['cpu family']})"
    is_virtual = "hypervisor" in facts.get("flags", "")
    compiler = (corpora.BUILD / "settings").read_text().split()[0]
    kind = "clang" if "clang" in output_of(compiler, "--version") else "gcc"
    return (f"{os.cpu_count()} {'virtual ' * is_virtual}cores of {cpu} with the "
            f"`{instruction_set()}` kernels, {platform.freedesktop_os_release()['PRETTY_NAME']}, "
            f"{kind} {output_of(compiler, '-dumpversion')} and SQLite {sqlite3.sqlite_version}")


def peer_versions():
    def version(package):
        full = output_of("dpkg-query", "-W", "-f", "${source:Upstream-Version}", package)
        return re.match(r"[\d.]*", full)[0]
    return ", ".join(f"{name} {version(package)}" for name, package in PEERS.items())


def path_of(name):
    return FOLDER / f"{name}.json"


def save(name, tables, jobs, seconds):
    FOLDER.mkdir(parents=True, exist_ok=True)
    draft = FOLDER / "draft"
    draft.write_text(json.dumps({
        "tables": tables, "jobs": jobs, "seconds": seconds, "machine": machine(),
        "peers": peer_versions(),
        "library": hashlib.sha256((corpora.BUILD / "pm.so").read_bytes()).hexdigest()}))
    draft.rename(path_of(name))


def forget(name):
    path_of(name).unlink(missing_ok=True)


def load():
    """{part: its results}, for the parts that have any."""
    return {name: json.loads(path_of(name).read_text()) for name in PARTS if path_of(name).exists()}
