"""The first release of 0.1.0, built beside this one so that both are timed in one run."""

import functools
import os
import subprocess

import corpora

COMMIT = "7694d33"


@functools.cache
def build():
    """Its build folder."""
    def make(path):
        path.mkdir()
        archive = subprocess.check_output(["git", "archive", COMMIT])
        subprocess.run(["tar", "x", "-C", path], input=archive, check=True)
        subprocess.check_call(["make", "-s", "-j2", "all", "build/bench/searchers.so"], cwd=path,
                              env={**os.environ, "MAKEFLAGS": ""})
    return corpora.made_once(f"released-{COMMIT}", make) / "build"
