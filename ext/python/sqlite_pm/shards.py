"""Shards: databases that each hold a share of the records, in a table `sequences`.

A plain shard has sequences(number, id, description, seq, qual). In an indexed one, `sequences` is a
pm_index, and details(number, description, qual) has the rest. The number, which is also the rowid,
counts the records across all shards.
"""

import contextlib
import heapq
import os
import re
import sqlite3
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Optional, Union

from . import load

PathName = Union[str, "os.PathLike[str]"]
Parameters = Union[Sequence[Any], Mapping[str, Any]]
Record = tuple[str, str, Optional[str], Optional[str]]

FORMAT = 1
APPLICATION_ID = int.from_bytes(b"PMsh", "big")
MOST_SHARDS = 400  # all are open while they are written
ALPHABETS = {"dna": "dna", "protein": "protein", "text": ""}


class ShardError(Exception):
    """A shard could not be searched. The message names it."""


def _connect(uri: str) -> "contextlib.closing[sqlite3.Connection]":
    connection = sqlite3.connect(uri, uri=True, isolation_level=None)
    load(connection)
    return contextlib.closing(connection)


def _records(files: Iterable[PathName]) -> Iterator[Record]:
    with _connect("file::memory:") as reader:
        for file in files:
            yield from reader.execute("SELECT * FROM pm_fastx(?)", [os.fspath(file)])


def _begin(shard: sqlite3.Connection, index: Optional[str]) -> None:
    if index is None:
        tables = "CREATE TABLE sequences(number INTEGER PRIMARY KEY, id, description, seq, qual)"
    else:
        tables = (f"CREATE VIRTUAL TABLE sequences USING pm_index({ALPHABETS[index]});"
                  "CREATE TABLE details(number INTEGER PRIMARY KEY, description, qual)")
    shard.executescript(f"PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {FORMAT};"
                        f"{tables}; BEGIN")


def _add(shard: sqlite3.Connection, index: Optional[str], number: int, record: Record) -> None:
    name, description, seq, qual = record
    if index is None:
        shard.execute("INSERT INTO sequences VALUES (?, ?, ?, ?, ?)", (number, *record))
    else:
        shard.execute("INSERT INTO sequences(rowid, id, seq) VALUES (?, ?, ?)", (number, name, seq))
        shard.execute("INSERT INTO details VALUES (?, ?, ?)", (number, description, qual))


def _fill(paths: list[Path], files: Iterable[PathName], index: Optional[str],
          progress: Callable[[int], object]) -> None:
    with contextlib.ExitStack() as stack:
        shards = [stack.enter_context(_connect(path.absolute().as_uri())) for path in paths]
        for shard in shards:
            _begin(shard, index)
        lightest = [(0, place) for place in range(len(shards))]
        for number, record in enumerate(_records(files), 1):
            letters, place = lightest[0]
            _add(shards[place], index, number, record)
            heapq.heapreplace(lightest, (letters + len(record[2] or "") + 1, place))
            progress(number)
        for shard in shards:
            if index is not None:
                shard.execute("INSERT INTO sequences(sequences) VALUES ('optimize')")
            shard.execute("COMMIT")


def split(files: Union[PathName, Iterable[PathName]], folder: PathName, count: int,
          index: Optional[str] = None,
          progress: Callable[[int], object] = lambda records: None) -> list[str]:
    """Writes the records of sequence files to `count` shards, and returns their paths.

    Each record goes whole to the shard that has the fewest letters. `index` is "dna", "protein" or
    "text" for indexed shards. A failure leaves no shard, and none is ever overwritten.
    """
    if not 1 <= count <= MOST_SHARDS:
        raise ValueError(f"the number of shards must be from 1 to {MOST_SHARDS}")
    if index is not None and index not in ALPHABETS:
        raise ValueError(f"index must be one of {', '.join(ALPHABETS)}")
    home = Path(folder).absolute()
    home.mkdir(parents=True, exist_ok=True)
    if any(home.glob("shard-*.db")):
        raise FileExistsError(f"{home} already holds shards; name another folder")
    names = [f"shard-{place:03}-of-{count:03}.db" for place in range(1, count + 1)]
    with tempfile.TemporaryDirectory(dir=home) as drafts:
        _fill([Path(drafts, name) for name in names],
              [files] if isinstance(files, (str, os.PathLike)) else files, index, progress)
        return [str(Path(drafts, name).rename(home / name)) for name in names]


def find(shards: Union[PathName, Iterable[PathName]]) -> list[str]:
    """Absolute paths. A folder stands for all the shards written to it, missing ones too."""
    paths = []
    for given in [shards] if isinstance(shards, (str, os.PathLike)) else shards:
        path = Path(given).absolute()
        if not path.is_dir():
            paths.append(path)
            continue
        counts = {int(shard.stem[-3:]) for shard in path.glob("shard-*-of-[0-9][0-9][0-9].db")}
        if not counts:
            raise ShardError(f"{path}: no shards are there; make them with split")
        paths += [path / f"shard-{place:03}-of-{count:03}.db"
                  for count in sorted(counts) for place in range(1, count + 1)]
    return [str(path) for path in paths]


def _check_format(shard: sqlite3.Connection) -> None:
    application, version, tables = shard.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_schema)"
        " FROM pragma_application_id, pragma_user_version").fetchone()
    if tables == 0:
        raise sqlite3.DatabaseError("the file is empty")
    if application == APPLICATION_ID and version > FORMAT:
        raise sqlite3.DatabaseError(f"it has shard format {version}; upgrade sqlite-pm")


def _without_rows(sql: str) -> str:
    statement = next((sql[:end] for end, letter in enumerate(sql)
                      if letter == ";" and sqlite3.complete_statement(sql[:end + 1])), sql)
    return f"SELECT * FROM ({statement}\n) LIMIT 0"


@contextlib.contextmanager
def _reading(path: str, setup: str = "") -> Iterator[sqlite3.Connection]:
    try:
        with _connect(Path(path).absolute().as_uri() + "?mode=ro") as shard:
            _check_format(shard)
            shard.executescript(setup)
            yield shard
    except (sqlite3.Error, sqlite3.Warning) as error:
        cause = error if os.path.exists(path) else "no such file; every worker must see the shards"
        raise ShardError(f"{path}: {cause}") from None


def _names(cursor: sqlite3.Cursor) -> list[str]:
    return [column[0] for column in cursor.description or ()]


def _refuse_twins(names: list[str]) -> None:
    if len({name.lower() for name in names}) < len(names):
        raise sqlite3.DatabaseError("two columns have the same name; rename one with AS")


def search(path: str, sql: str, parameters: Parameters = (),
           setup: str = "", run: bool = True) -> tuple[list[str], list[tuple[Any, ...]]]:
    """Runs a query on one shard, which cannot be changed. Returns the column names and the rows.

    Without `run` it gives only the names, as the query writes them.
    """
    with _reading(path, setup) as shard:
        cursor = shard.execute(sql if run else _without_rows(sql), parameters)
        _refuse_twins(_names(cursor))
        return _names(cursor), cursor.fetchall()


class Answer(NamedTuple):
    written_names: list[str]  # as in the query: rowid, ID
    resolved_names: list[str]  # as SQLite reports them, which depends on the shard: number, id
    rows: list[tuple[Any, ...]]


def answer(path: str, sql: str, parameters: Parameters = (), setup: str = "") -> Answer:
    """As `search`, with both names of each column. The query runs once."""
    with _reading(path, setup) as shard:
        written = _names(shard.execute(_without_rows(sql), parameters))
        cursor = shard.execute(sql, parameters)
        resolved = _names(cursor)
        # SQLite tells apart a name that is written twice as id and id:1.
        if any(re.search(r":\d+$", name) and name.lower() != other.lower()
               for name, other in zip(written, resolved)):
            _refuse_twins(resolved)
        return Answer(written, resolved, cursor.fetchall())


def schema(path: str) -> tuple[str, ...]:
    """The statements that make the shard's tables and views."""
    with _reading(path) as shard:
        return tuple(sql for sql, in shard.execute(
            "SELECT sql FROM sqlite_schema WHERE type IN ('table', 'view') ORDER BY name"))
