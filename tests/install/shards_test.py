"""The installed Python package, on a real scheduler with two worker processes."""

import contextlib
import os
import signal
import sqlite3
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

from distributed import LocalCluster

import sqlite_pm
from sqlite_pm import cluster, shards

PROTEINS = "sql/data/proteins.fa"
MOTIF = "SELECT id, start, matched FROM sequences, pm_matches(seq, ?, 'prosite')"
SETUP = """CREATE VIRTUAL TABLE temp.peps USING pm_patterns(protein);
           INSERT INTO peps(label, pattern) VALUES (1, 'RGD'), (NULL, 'GKT')"""


def on_one_database(sql, parameters=(), setup=""):
    with contextlib.closing(sqlite3.connect(":memory:")) as db:
        sqlite_pm.load(db)
        db.execute("CREATE TABLE sequences AS SELECT * FROM pm_fastx(?)", [PROTEINS])
        db.executescript(setup)
        return sorted(db.execute(sql, parameters), key=repr)


def rows_of(frame):
    return sorted(map(tuple, frame.values), key=repr)


class Loading(unittest.TestCase):
    def test_extensions_are_switched_off_again(self):
        with contextlib.closing(sqlite3.connect(":memory:")) as db:
            sqlite_pm.load(db)
            with self.assertRaisesRegex(sqlite3.OperationalError, "not authorized"):
                db.execute("SELECT load_extension(?)", [sqlite_pm.loadable_path()])

    def test_python_that_cannot_load(self):
        with self.assertRaisesRegex(sqlite3.NotSupportedError, "without loadable extensions"):
            sqlite_pm.load(object())


class Shards(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.workers = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1",
                                   dashboard_address="127.0.0.1:0", silence_logs=100)
        cls.client = cluster.connect(cls.workers.scheduler_address)

    @classmethod
    def tearDownClass(cls):
        cls.client.close()
        cls.workers.close()

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()), "it's a ?#% folder")
        self.paths = shards.split(PROTEINS, self.folder, 6)

    def test_balanced_and_whole(self):
        sizes = [shards.search(path, "SELECT sum(length(seq)) FROM sequences")[1][0][0]
                 for path in self.paths]
        (total, longest), = on_one_database(
            "SELECT sum(length(seq)), max(length(seq)) FROM sequences")
        self.assertEqual(sum(sizes), total)
        self.assertLessEqual(max(sizes) - min(sizes), longest + 145)

    def test_same_hits_as_one_database(self):
        indexed = shards.split([PROTEINS], self.folder / "indexed", 3, "protein")
        expected = on_one_database(MOTIF, ["N-{P}-[ST]-{P}"])
        self.assertGreater(len(expected), 100)
        for where, sql in [(self.folder, MOTIF + "; -- it's all"),
                           (indexed, "SELECT id, start, matched FROM sequences(?, 'prosite')")]:
            frame = cluster.query(where, sql, ["N-{P}-[ST]-{P}"])
            self.assertEqual(list(frame.columns), ["id", "start", "matched"])
            self.assertEqual(rows_of(frame.compute()), expected)

    def test_setup_and_nulls(self):
        sql = "SELECT id, label, start FROM sequences, peps(seq)"
        self.assertEqual(rows_of(cluster.query(self.paths, sql, setup=SETUP).compute()),
                         on_one_database(sql, setup=SETUP))

    def test_columns_are_named_as_written(self):
        plain = self.paths[:2]
        indexed = shards.split(PROTEINS, self.folder / "indexed", 2, "protein")
        for selected, names in [
                ("rowid", ["rowid"]),
                ("oid, _rowid_, s.ROWID", ["oid", "_rowid_", "ROWID"]),
                ("s.ID, (seq), length( seq ), oid + 1", ["ID", "seq", "length( seq )", "oid + 1"]),
                ("id COLLATE nocase, rowid AS [n:1], oid AS n", ["id", "n:1", "n"])]:
            sql = f"SELECT {selected} FROM sequences s"
            for paths in plain, indexed, plain + indexed, indexed + plain:
                with self.subTest(selected=selected, paths=paths):
                    frame = cluster.query(paths, sql)
                    computed, last = self.client.compute([frame, frame[names[-1]]], sync=True)
                    self.assertEqual(list(frame.columns), names)
                    self.assertEqual(list(computed.columns), names)
                    self.assertEqual(list(last), [row[-1] for row in computed.values])
        numbers = cluster.query(self.paths, "SELECT rowid FROM sequences")["rowid"].compute()
        self.assertCountEqual(zip(numbers), on_one_database("SELECT rowid FROM sequences"))

    def test_resolved_names_pick_columns_too(self):
        sql = "SELECT rowid, ID FROM sequences"
        self.assertEqual(shards.search(self.paths[0], sql)[0], ["number", "id"])
        computed = cluster.query(self.paths, sql).compute()
        self.assertEqual(rows_of(computed[["number", "id"]]), on_one_database(sql))
        self.assertEqual(list(computed["number"]), list(computed.values[:, 0]))
        self.assertEqual(list(computed.id), list(computed.values[:, 1]))

    def test_one_name_twice(self):
        for selected in "id, id", "id, s.ID", "rowid, rowid", "*, seq", "1 AS n, 2 AS n":
            with self.assertRaisesRegex(shards.ShardError, "same name; rename one with AS"):
                cluster.query(self.paths[:1], f"SELECT {selected} FROM sequences s").compute()
        both = cluster.query(self.paths, "SELECT rowid, number FROM sequences").compute()
        self.assertEqual(list(both["rowid"]), list(both["number"]))

    def test_shards_that_differ_in_their_columns(self):
        indexed = shards.split(PROTEINS, self.folder / "indexed", 1, "protein")
        frame = cluster.query(indexed + self.paths, "SELECT * FROM sequences")
        for place in 0, 1:
            self.assertEqual(list(frame.partitions[place].compute().columns), list(frame.columns))
        self.assertCountEqual(
            map(tuple, frame[["number", "id", "seq"]].compute().values),
            on_one_database("SELECT NULL, id, NULL FROM sequences UNION ALL"
                            " SELECT rowid, id, seq FROM sequences"))

    def test_names_are_learnt_without_running_the_query(self):
        frame = cluster.query(self.paths, """
            WITH hits AS MATERIALIZED (SELECT rowid, pm_find(seq, 'A', id) FROM sequences)
            SELECT rowid FROM hits ORDER BY 1 LIMIT 5""")
        self.assertEqual(list(frame.columns), ["rowid"])
        with self.assertRaisesRegex(shards.ShardError, "unknown option"):
            frame.compute()

    def test_killed_worker(self):
        slow = MOTIF + """ WHERE (WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n
                                  LIMIT 3000000) SELECT count(*) FROM n)"""
        pids = self.client.run(os.getpid)
        result = self.client.compute(cluster.query(self.paths, slow, ["G-K-T"]))
        busy = []
        while not busy:
            time.sleep(0.02)
            busy = [worker for worker, tasks in self.client.processing().items() if tasks]
        self.assertFalse(result.done())
        os.kill(pids[busy[0]], signal.SIGKILL)
        self.assertEqual(rows_of(result.result(timeout=120)), on_one_database(MOTIF, ["G-K-T"]))
        self.client.wait_for_workers(2)

    def test_bad_shards_are_named(self):
        sound = Path(self.paths[4]).read_bytes()
        newer = sound[:63] + b"\2" + sound[64:]
        for contents, cause in [(None, "no such file"), (b"", "empty"), (b"x" * 999, "not a data"),
                                (sound[:9000], "malformed"), (newer, "format 2")]:
            Path(self.paths[4]).unlink(missing_ok=True)
            if contents is not None:
                Path(self.paths[4]).write_bytes(contents)
            with self.assertRaisesRegex(shards.ShardError, f"shard-005-of-006.db: .*{cause}"):
                cluster.query(self.folder, MOTIF, ["R"]).compute()

    def test_split_loses_nothing_and_leaves_nothing(self):
        with self.assertRaises(FileExistsError):
            shards.split(PROTEINS, self.folder, 2)
        with self.assertRaisesRegex(sqlite3.OperationalError, "absent.fa"):
            shards.split([PROTEINS, "absent.fa"], self.folder / "new", 2)
        self.assertEqual(os.listdir(self.folder / "new"), [])

    def test_entry_without_letters(self):
        entries = self.folder / "entries.gb"
        entries.write_text("LOCUS  scaffold 200 bp\nCONTIG      join(Z2.1:1..200)\n//\n"
                           "LOCUS  site 6 bp\nORIGIN\n        1 gaattc\n//\n")
        for index in None, *shards.ALPHABETS:
            with self.subTest(index=index):
                paths = shards.split(entries, self.folder / str(index), 2, index)
                self.assertEqual(
                    rows_of(cluster.query(paths, "SELECT id, seq FROM sequences").compute()),
                    [("scaffold", None), ("site", "GAATTC")])
        self.assertEqual(self.printed("SELECT id, seq FROM sequences", *paths),
                         "id\tseq\nscaffold\t\nsite\tGAATTC\n")

    def test_command_on_the_scheduler(self):
        done = subprocess.run(
            [sys.executable, "-m", "sqlite_pm", "query", MOTIF, self.folder, "-p", "R-G-D",
             "--scheduler", self.workers.scheduler_address],
            capture_output=True, text=True, check=True)
        header, *lines = done.stdout.splitlines()
        self.assertEqual(header, "id\tstart\tmatched")
        self.assertCountEqual(lines, ["\t".join(map(str, row))
                                      for row in on_one_database(MOTIF, ["R-G-D"])])
        self.assertIn("6 of 6 shards", done.stderr)

    def printed(self, sql, *paths):
        return subprocess.check_output(
            [sys.executable, "-m", "sqlite_pm", "query", "-q", sql, *paths,
             "--scheduler", self.workers.scheduler_address]).decode()

    def test_fields_are_printed_as_they_are(self):
        reads = self.folder / "reads.fq"
        reads.write_text('@r1 "a", b\nACGT\n+\nII"I\n@r2\nACGT\n+\n"\\t\\\n')
        self.assertEqual(
            self.printed('SELECT description, qual AS [the "qual"] FROM sequences',
                         *shards.split(reads, self.folder / "reads", 1)),
            'description\tthe "qual"\n"a", b\tII"I\n\t"\\t\\\n')
        self.assertEqual(self.printed("VALUES (NULL), ('')", self.paths[0]), "column1\n\n\n")

    def test_tabs_and_line_ends_are_escaped(self):
        sql = ("SELECT 'a\t\"\\' AS [x\ty], char(10) AS lf, char(13) AS cr, NULL AS absent,"
               " 1.5 AS real, x'c3a9ff5c' AS bytes, x'09ff5c' AS tabbed")
        header, row = (line.split("\t") for line in self.printed(sql, self.paths[0]).splitlines())
        self.assertEqual(header, [r"x\ty", "lf", "cr", "absent", "real", "bytes", "tabbed"])
        self.assertEqual(row, [r'a\t"\\', r"\n", r"\r", "", "1.5", "é\\xff\\", r"\t\xff\\"])
        self.assertIn("NULL is an empty field", " ".join(self.printed("--help").split()))


if __name__ == "__main__":
    unittest.main()
