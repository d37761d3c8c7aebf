"""Usage: amalgamate.py FOLDER SOURCE... --reader SOURCE...

Writes FOLDER/sqlite-pm.c and FOLDER/sqlite-pm.h. The sources after --reader are those that
PM_OMIT_FASTX leaves out.

Headers with a guard are written once, before all sources. Those without one, the generic kernels,
are written wherever they are included. What is private to a source gets its name as a prefix.
"""

import argparse
import re
from collections.abc import Iterator
from pathlib import Path

from private_names import with_prefix

OWN_INCLUDE = re.compile(r'^#include "(?!sqlite3)(.+)"\n', re.M)
SYSTEM_INCLUDES = re.compile(r"(?:^#include <.+>.*\n)+", re.M)
FEATURE_TEST = re.compile(r"^#define _[A-Z_]+(?:SOURCE|BITS)\b.*\n", re.M)
GUARD = re.compile(r"^#ifndef (\w+)\n#define \1\n", re.M)
PUBLIC_HEADERS = (Path("ext/sqlite_pm.h"), Path("src/pm.h"))


def read(path: Path) -> str:
    """A copy of SQLite's headers beside the file is to come before the system's."""
    return re.sub(r"#include <(sqlite3\w*\.h)>", r'#include "\1"', path.read_text("utf-8"))


def locate(name: str) -> Path:
    return next(path for top in ("src", "ext") if (path := Path(top, name)).exists())


def titled(path: Path, text: str) -> str:
    return f"\n/******** {path.as_posix()} ********/\n{text}"


def expand(path: Path, headers: dict[Path, str]) -> str:
    """A file without our includes. Adds to `headers` those that it needs, each after its own."""
    def replace(include: re.Match[str]) -> str:
        header = locate(include[1])
        if not GUARD.search(read(header)):
            return titled(header, expand(header, headers))
        if header not in headers:
            headers[header] = expand(header, headers)
        return ""

    return FEATURE_TEST.sub("", OWN_INCLUDE.sub(replace, read(path)))


def hidden(text: str) -> str:
    """Hides our globals from the host and from other extensions, but not the system's from us."""
    text = SYSTEM_INCLUDES.sub(r"PM_END_HIDDEN\n\g<0>PM_BEGIN_HIDDEN\n", text)
    return f"PM_BEGIN_HIDDEN\n{text}PM_END_HIDDEN\n"


def each_source(sources: list[Path], reader: list[Path], headers: dict[Path, str]) -> Iterator[str]:
    for path in sources:
        prefix = f"{path.parent.name}_{path.stem}_"
        text = with_prefix(prefix, expand(path, headers))
        if path in reader:
            text = f"#if !defined(PM_OMIT_FASTX)\n{text}#endif\n"
        yield titled(path, text)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("sources", type=Path, nargs="+")
    parser.add_argument("--reader", type=Path, nargs="*", default=[])
    given = parser.parse_args()

    headers: dict[Path, str] = {}
    body = "".join(each_source(given.sources, given.reader, headers))
    entry_point = titled(PUBLIC_HEADERS[0], headers.pop(PUBLIC_HEADERS[0]))
    shared = "".join(titled(path, text) for path, text in headers.items())
    opening = Path(__file__).with_name("amalgamation.h").read_text("utf-8")
    outputs = {
        "sqlite-pm.c": opening + entry_point + hidden(shared + body),
        "sqlite-pm.h": "/* The interface of sqlite-pm.c. `make amalgamation` writes both. */\n"
        + "".join(titled(path, read(path)) for path in PUBLIC_HEADERS),
    }
    for name, text in outputs.items():
        (given.folder / name).write_text(text, "utf-8")


if __name__ == "__main__":
    main()
