"""The first release of 0.1.0, built beside this one so that both are timed in one run."""

import functools
import os
import subprocess

import corpora
from measure import output_of

COMMIT = "7694d335b9a63d2802e9f4b51f1bc5f3f8df3ff9"
ABSENT = ("Rows against release 0.1.0 are left out: it is built from the project's git history, "
          "which this folder does not have.")


@functools.cache
def is_available():
    """Whether this folder is the top of a repository that has the commit. A source archive is not,
    even if it was unpacked inside a repository, and a shallow clone lacks the commit."""
    try:
        output_of("git", "cat-file", "-e", COMMIT)
        return os.path.samefile(output_of("git", "rev-parse", "--show-toplevel"), ".")
    except (OSError, subprocess.CalledProcessError):
        return False


@functools.cache
def build():
    """Its build folder. Call it only if is_available()."""
    def make(path):
        path.mkdir()
        archive = subprocess.check_output(["git", "archive", COMMIT])
        subprocess.run(["tar", "x", "-C", path], input=archive, check=True)
        subprocess.check_call(["make", "-s", "-j2", "all", "build/bench/searchers.so"], cwd=path,
                              env={**os.environ, "MAKEFLAGS": ""})
    return corpora.made_once(f"released-{COMMIT[:7]}", make) / "build"
