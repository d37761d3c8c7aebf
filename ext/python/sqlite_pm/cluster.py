"""Runs a query on every shard with Dask. Scheduling and retries are Dask's."""

import functools
from collections.abc import Iterable
from typing import Any, Optional, Union

from .shards import Answer, Parameters, PathName, ShardError, answer, find, schema, search

try:
    import dask
    import dask.dataframe
    import pandas
    from distributed import Client
except ImportError as error:
    raise ImportError(
        f"{error}; install sqlite-pm[dask], or Debian's python3-distributed and python3-pandas"
    ) from error


def connect(scheduler: Optional[str] = None) -> Any:
    """A client of the scheduler at this address, or of new workers on the local cores."""
    if scheduler:
        return Client(scheduler)
    return Client(host="127.0.0.1", dashboard_address="127.0.0.1:0",
                  scheduler_kwargs={"dashboard": False})


@functools.lru_cache(maxsize=1)
def _client_of(scheduler: str) -> Any:
    """Dask computes on the newest client, but only while something keeps that alive."""
    return connect(scheduler)


class _AliasedFrame(pandas.DataFrame):  # type: ignore[misc]
    """Lets a column be picked by the name that SQLite resolves it to, as `number` for `rowid`."""

    @property
    def _constructor(self) -> type:
        return _AliasedFrame

    def _column_for(self, key: Any) -> Any:
        if not isinstance(key, str) or key in self.columns:
            return key
        return self.attrs.get("aliases", {}).get(key, key)

    def __getitem__(self, key: Any) -> Any:
        return super().__getitem__(
            list(map(self._column_for, key)) if isinstance(key, list) else self._column_for(key))

    def __getattr__(self, name: str) -> Any:
        # pandas probes for its private attributes before the columns exist.
        return super().__getattr__(name if name.startswith("_") else self._column_for(name))


def _frame(columns: list[str], found: Answer) -> Any:
    rows = found.rows
    if found.written_names != columns:
        named_rows = (dict(zip(found.written_names, row)) for row in rows)
        rows = [tuple(map(row.get, columns)) for row in named_rows]
    # A SQLite column has no one type, and pandas would make floats of integers beside a NULL.
    frame = pandas.DataFrame(rows, columns=columns, dtype=object)
    aliases = {resolved: written
               for resolved, written in zip(found.resolved_names, found.written_names)
               if resolved not in columns}
    if aliases:
        frame = _AliasedFrame(frame)
        frame.attrs["aliases"] = aliases
    return frame


class _Request:
    """Keeps Dask from reading the user's values as tasks or keys."""

    def __init__(self, sql: str, parameters: Parameters, setup: str) -> None:
        self.sql, self.parameters, self.setup = sql, parameters, setup


def _search(path: str, request: _Request, meta: Any) -> Any:
    return _frame(list(meta.columns), answer(path, request.sql, request.parameters, request.setup))


def _describe(path: str, request: _Request) -> list[str]:
    return search(path, request.sql, request.parameters, request.setup, run=False)[0]


def _schema_if_readable(path: str) -> Optional[tuple[str, ...]]:
    try:
        return schema(path)
    except ShardError:
        return None  # its partition will say why


def _columns(paths: list[str], request: _Request) -> list[str]:
    """The names that any shard gives. The set-up may be slow, so one of each schema is asked."""
    schemas = dask.compute(*map(dask.delayed(_schema_if_readable), paths))
    samples = {schemas[0]: paths[0]}
    for tables, path in zip(schemas, paths):
        if tables is not None:
            samples.setdefault(tables, path)
    described = dask.compute(*(dask.delayed(_describe)(path, request) for path in samples.values()))
    return list(dict.fromkeys(name for names in described for name in names))


def query(shards: Union[PathName, Iterable[PathName]], sql: str, parameters: Parameters = (),
          setup: str = "", scheduler: Optional[str] = None) -> Any:
    """A lazy Dask DataFrame with one partition for each shard.

    `setup` runs first on each, and may make temporary tables. Aggregates, ORDER BY and LIMIT hold
    within a shard only. Workers must see the shards under the same paths. Without `scheduler`, the
    current client computes it, or else the local cores. Columns are named as the query writes them.
    """
    paths = find(shards)
    if not paths:
        raise ValueError("no shards were given")
    if scheduler:
        _client_of(scheduler)
    request = _Request(sql, parameters, setup)
    meta = pandas.DataFrame([], columns=_columns(paths, request), dtype=object)
    parts = [dask.delayed(_search)(path, request, meta) for path in paths]
    with dask.config.set({"dataframe.convert-string": False}):
        return dask.dataframe.from_delayed(parts, meta=meta, verify_meta=False)
