"""Shards on Dask: two worker processes against one."""

import json
import os
import shutil
import sys
from pathlib import Path

import corpora
import searchers
from measure import at_least, heading, milliseconds, race, row

SEARCH = "SELECT count(*) AS hits FROM sequences, json_each(?), pm_matches(seq, value, ?)"
OPTIONS = "dna edits=3"


def stage_package():
    """The package with the library just built, where this process and its workers find it."""
    folder = corpora.WORK / "python"
    shutil.copytree("ext/python/sqlite_pm", folder / "sqlite_pm", dirs_exist_ok=True)
    shutil.copy(corpora.BUILD / "pm.so", folder / "sqlite_pm")
    sys.path.insert(0, str(folder))
    os.environ["PYTHONPATH"] = str(folder)


def run():
    stage_package()
    from distributed import Client
    from sqlite_pm import cluster, shards

    folder = Path(corpora.WORK, "shards")
    if not folder.exists():
        shards.split(corpora.fasta("reads"), folder, 8)
    patterns = corpora.draw(corpora.rows("genomes"), 20, 20)
    rows = searchers.Rows(corpora.rows("reads"))
    hits = sum(searchers.ours(pattern, OPTIONS)(rows) for pattern in patterns)

    def job(client):
        def search():
            with client.as_current():
                frame = cluster.query(folder, SEARCH, [json.dumps(patterns), OPTIONS])
                return client.compute(frame).result()["hits"].sum()
        return search, hits

    settings = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with Client(n_workers=1, **settings) as one, Client(n_workers=2, **settings) as two:
        times = race({"one": job(one), "two": job(two)}, rounds=5)
    heading("Two workers on Dask", "job", "one worker, ms", "two workers, ms", "times as fast",
            caption="The reads are in 8 shards, and both strands are searched.")
    row("twenty 20-mers with 3 edits", *map(milliseconds, times.values()),
        at_least(times["one"] / times["two"], 1.7))
