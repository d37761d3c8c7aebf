"""Usage: layers.py OBJECTS

Holds the code to the drawing in docs/architecture.md, in which each line may use only the lines
below it. OBJECTS is a build's folder of object files, which tell who calls whom.
"""

import graphlib
import re
import subprocess
import sys
from pathlib import Path

BINDINGS = ("ext/python", "ext/wasm")


def read_layers():
    """{folder or loose file: its line}, with 0 at the top."""
    drawing = Path("docs/architecture.md").read_text("utf-8").split("```")[1]
    return {name: number for number, line in enumerate(drawing.splitlines())
            for name in re.findall(r"\b(?:src|ext)/(?:engine/)?[\w.]+", line)}


def part_of(path):
    return "/".join(path.parts[:3 if path.parts[1] == "engine" else 2])


def misuse(layers, user, used, verb):
    own, other = part_of(user), part_of(used)
    if own != other and layers[other] <= layers[own]:
        yield f"{user} {verb} {used}, but {other} is not below {own}"


def intrusion(user, used):
    """An engine shows the rest of the code one header, which is named after it."""
    if used.parts[1] == "engine" and part_of(user) != part_of(used) and used.stem != used.parts[2]:
        yield f"{user} includes {used}, but only {used.parts[2]}.h is for use outside that engine"


def check_circles(uses, verb):
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        yield f"these {verb} each other: " + ", ".join(sorted(map(str, set(error.args[1]))))


def check_includes(layers, sources):
    """Our headers are found under angle brackets too, as src/ and ext/ are on the path."""
    included = {source: [] for source in sources}
    for source in sources:
        for spelling in re.findall(r"^\s*#\s*include\s*(\S+)", source.read_text("utf-8"), re.M):
            name = spelling.strip('"<>')
            places = {Path(top, name) for top in ("src", "ext")} | {source.parent / name}
            found = [place for place in places if place in sources]
            if len(found) == 1:
                included[source] += found
                yield from misuse(layers, source, found[0], "includes")
                yield from intrusion(source, found[0])
            elif found or not spelling.startswith("<") or ".." in name:
                yield f"{source} includes {spelling}, which names {len(found)} files"
            elif source.parts[0] == "src" and name.startswith("sqlite3"):
                yield f"{source} includes SQLite, which only ext/ may"
    yield from check_circles(included, "include")


def symbols(path, which):
    return subprocess.check_output(["nm", "--just-symbols", "--extern-only", which, path],
                                   text=True).split()


def check_calls(layers, objects):
    """Calls through pm.h show in no include, and nor do two files that call each other."""
    homes = {name: source for source, path in objects.items()
             for name in symbols(path, "--defined-only")}
    callees = {}
    for source, path in objects.items():
        names = symbols(path, "--undefined-only")
        callees[source] = {homes[name] for name in names if name in homes}
        for callee in sorted(callees[source]):
            yield from misuse(layers, source, callee, "calls")
        if source.parts[0] == "src" and any(name.startswith("sqlite3_") for name in names):
            yield f"{source} calls SQLite, which only ext/ may"
    yield from check_circles(callees, "call")


def faults(objects_folder):
    layers = read_layers()
    sources = sorted(path for top in ("src", "ext") for path in Path(top).rglob("*.[ch]")
                     if part_of(path) not in BINDINGS)
    parts = {part_of(source) for source in sources}
    names = [part.split("/", 1)[1] for part in parts]
    yield from (f"{name} is in both src/ and ext/" for name in set(names) if names.count(name) > 1)
    yield from (f"{part} is drawn, but is not there" for part in layers.keys() - parts)
    yield from (f"{part} is not in the drawing" for part in parts - layers.keys())
    if parts <= layers.keys():
        yield from check_includes(layers, sources)
        yield from check_calls(layers, {source: Path(objects_folder, source).with_suffix(".o")
                                        for source in sources if source.suffix == ".c"})


if __name__ == "__main__":
    sys.exit("\n".join(faults(sys.argv[1])) or None)
