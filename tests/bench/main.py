"""Runs the benchmarks. `make bench` calls this with the words of BENCH.

Without words it runs every part and writes the manual's figures. A word is a part's name, or:
  rest     the parts that have no saved results, and then `report`
  report   writes the manual's figures from the saved results
"""

import importlib
import multiprocessing
import os
import sys
import time

import measure
import report
import results


def run_part(name):
    started = time.monotonic()
    importlib.import_module(name).run()
    results.save(name, measure.tables, measure.jobs, time.monotonic() - started)


def run_apart(name):
    """In a process of its own, so that one part's heap or crash does not reach the next."""
    results.forget(name)
    os.sync()  # or the last part's files are written out while this one is timed
    print(f"\n## {name}, from {time.strftime('%H:%M:%S')}", flush=True)
    process = multiprocessing.Process(target=run_part, args=[name])
    process.start()
    process.join()


def main(words):
    known = [*results.PARTS, "rest", "report"]
    for word in words:
        if word not in known:
            sys.exit(f"no benchmark is named {word}; there are {', '.join(known)}")
    if not words:
        for name in results.PARTS:
            results.forget(name)
        words = ["rest"]

    names = [name for name in results.PARTS
             if name in words or ("rest" in words and name not in results.load())]
    for name in names:
        run_apart(name)

    saved = results.load()
    if "rest" in words or "report" in words:
        names = results.PARTS
        report.write(saved)
    finished = {name: saved[name] for name in names if name in saved}
    print("\n" + report.summary_of_targets(finished))
    if unfinished := [name for name in names if name not in saved]:
        sys.exit(f"\nNot finished: {', '.join(unfinished)}. "
                 "`make bench BENCH=rest` runs every part that has no results.")


if __name__ == "__main__":
    main(sys.argv[1:])
