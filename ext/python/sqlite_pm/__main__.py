"""The commands: python -m sqlite_pm split, and python -m sqlite_pm query."""

import argparse
import contextlib
import os
import sqlite3
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from . import shards, tsv


class Progress:
    """A line on standard error that is redrawn a few times a second."""

    def __init__(self, quiet: bool) -> None:
        self.quiet, self.text, self.drawn_at = quiet, "", 0.0

    def show(self, text: str) -> None:
        self.text = text
        if not self.quiet and time.monotonic() - self.drawn_at > 0.2:
            self.drawn_at = time.monotonic()
            print(f"\r{text}", end="", file=sys.stderr, flush=True)

    def bar(self, done: int, total: int, detail: str) -> None:
        self.show(f"[{'#' * (30 * done // total):30}] {detail}")

    def close(self) -> None:
        if not self.quiet and self.text:
            print(f"\r{self.text}", file=sys.stderr)


def run_split(arguments: argparse.Namespace, progress: Progress) -> None:
    total, done, records = len(arguments.files), 0, 0

    def files() -> Iterator[str]:
        nonlocal done
        for file in arguments.files:
            yield file
            done += 1
            count(records)

    def count(so_far: int) -> None:
        nonlocal records
        records = so_far
        progress.bar(done, total, f"{done} of {total} files, {records:,} records")

    paths = shards.split(files(), arguments.into, arguments.shards, arguments.index, count)
    print(*paths, sep="\n")


def run_query(arguments: argparse.Namespace, progress: Progress) -> None:
    from . import cluster

    setup = Path(arguments.setup_file).read_text("utf-8-sig") if arguments.setup_file else ""
    paths = shards.find(arguments.shards)
    with cluster.connect(arguments.scheduler) as client:
        frame = cluster.query(paths, arguments.sql, arguments.parameter,
                              f"{setup}\n;{arguments.setup}")
        sys.stdout.write(tsv.line(frame.columns))
        pending = client.compute(frame.to_delayed())
        for done in range(len(paths)):
            progress.bar(done, len(paths), f"{done} of {len(paths)} shards")
            sys.stdout.writelines(map(tsv.line, pending.pop(0).result().values))
        progress.bar(1, 1, f"{len(paths)} of {len(paths)} shards")


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(prog="python -m sqlite_pm")
    commands = top.add_subparsers(required=True, metavar="command")

    split = commands.add_parser("split", help="split sequence files into shards")
    split.set_defaults(run=run_split)
    split.add_argument("files", nargs="+")
    split.add_argument("--into", required=True, metavar="FOLDER")
    split.add_argument("--shards", type=int, metavar="N",
                       default=min(4 * (os.cpu_count() or 1), 64))
    split.add_argument("--index", choices=shards.ALPHABETS, help="make each a pm_index")

    query = commands.add_parser("query", help="run a query on every shard, and print TSV",
                                description=f"Prints a header and the rows as TSV. {tsv.RULES}",
                                epilog="Aggregates, ORDER BY and LIMIT hold within a shard only.")
    query.set_defaults(run=run_query)
    query.add_argument("sql")
    query.add_argument("shards", nargs="+", help="a folder of shards, or database files")
    query.add_argument("-p", "--parameter", action="append", default=[], metavar="TEXT",
                       help="the value of the next '?'")
    query.add_argument("--setup", default="", metavar="SQL", help="run first on each shard")
    query.add_argument("--setup-file", metavar="FILE", help="the same, from a file")
    query.add_argument("--scheduler", metavar="ADDRESS", help="default: the local cores")
    for command in split, query:
        command.add_argument("-q", "--quiet", action="store_true", help="show no progress")
    return top


def main() -> None:
    arguments = parser().parse_args()
    try:
        with contextlib.closing(Progress(arguments.quiet)) as progress:
            arguments.run(arguments, progress)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (shards.ShardError, sqlite3.Error, OSError, ValueError, ImportError) as error:
        sys.exit(f"sqlite_pm: {error}")


if __name__ == "__main__":
    main()
