"""Search protein, DNA and text rows inside SQLite.

`load` adds the SQL functions and tables to a connection. `sqlite_pm.shards` splits sequence files
into databases, and `sqlite_pm.cluster` searches those on Dask.
"""

import sqlite3
import sys
from pathlib import Path

__all__ = ["load", "loadable_path"]


def loadable_path() -> str:
    """The path of the extension, for anything that can load one."""
    name = {"darwin": "pm.dylib", "win32": "pm.dll"}.get(sys.platform, "pm.so")
    return str(Path(__file__).with_name(name))


def load(connection: sqlite3.Connection, output: bool = False) -> None:
    """Loads the extension, and leaves the loading of extensions switched off.

    With `output`, the connection's SQL may write any file through pm_output.
    """
    if not hasattr(connection, "enable_load_extension"):
        raise sqlite3.NotSupportedError(
            f"the sqlite3 module of {sys.executable} was built without loadable extensions; use the"
            " Python of Debian, Homebrew or conda, or build one with"
            " --enable-loadable-sqlite-extensions")
    connection.enable_load_extension(True)
    try:
        if output:  # before Python 3.12, load_extension takes no entry point
            connection.execute("SELECT load_extension(?, 'sqlite3_pm_output_init')",
                               [loadable_path()]).fetchall()
        else:
            connection.load_extension(loadable_path())
    finally:
        connection.enable_load_extension(False)
