"""Runs a query on every shard with Dask. Scheduling and retries are Dask's."""

import functools
from collections.abc import Iterable
from typing import Any, Optional, Union

from .shards import Parameters, PathName, find, search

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


def _frame(columns: list[str], rows: list[tuple[Any, ...]]) -> Any:
    # A SQLite column has no one type, and pandas would make floats of integers beside a NULL.
    return pandas.DataFrame(rows, columns=columns, dtype=object)


class _Request:
    """Keeps Dask from reading the user's values as tasks or keys."""

    def __init__(self, sql: str, parameters: Parameters, setup: str) -> None:
        self.sql, self.parameters, self.setup = sql, parameters, setup


def _search(path: str, request: _Request) -> Any:
    return _frame(*search(path, request.sql, request.parameters, request.setup))


def _describe(path: str, request: _Request) -> Any:
    return _frame(search(path, request.sql, request.parameters, request.setup, run=False)[0], [])


def query(shards: Union[PathName, Iterable[PathName]], sql: str, parameters: Parameters = (),
          setup: str = "", scheduler: Optional[str] = None) -> Any:
    """A lazy Dask DataFrame with one partition for each shard.

    `setup` runs first on each, and may make temporary tables. Aggregates, ORDER BY and LIMIT hold
    within a shard only. Workers must see the shards under the same paths. Without `scheduler`, the
    current client computes it, or else the local cores.
    """
    paths = find(shards)
    if not paths:
        raise ValueError("no shards were given")
    if scheduler:
        _client_of(scheduler)
    request = _Request(sql, parameters, setup)
    meta = dask.delayed(_describe)(paths[0], request).compute()
    parts = [dask.delayed(_search)(path, request) for path in paths]
    with dask.config.set({"dataframe.convert-string": False}):
        return dask.dataframe.from_delayed(parts, meta=meta, verify_meta=False)
