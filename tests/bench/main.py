"""Runs the benchmarks named on the command line, or all of them. `make bench` calls this."""

import importlib
import sys

import measure

BENCHMARKS = ("exact", "exact_sql", "repeats", "files", "biology", "sets", "read_ends", "index",
              "genome", "kinds", "cliffs", "jobs", "recipes", "joins", "workers")
ON_REQUEST = ("billions",)

if __name__ == "__main__":
    for name in sys.argv[1:] or BENCHMARKS:
        if name not in BENCHMARKS + ON_REQUEST:
            sys.exit(f"no benchmark is named {name}; there are "
                     + ", ".join(BENCHMARKS + ON_REQUEST))
        importlib.import_module(name).run()
    print(f"\nTargets missed: {len(measure.misses)}")
