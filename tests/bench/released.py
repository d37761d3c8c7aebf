"""Earlier releases, built beside this one so that both are timed in one run."""

import functools
import os
import subprocess

import corpora
from measure import output_of

FIRST = "7694d335b9a63d2802e9f4b51f1bc5f3f8df3ff9"
SECOND = "a0871c90c1af9414dd991fe63f8f534bdce5f22e"
ABSENT = ("Rows against earlier releases are left out: those are built from the project's git "
          "history, which this folder does not have.")


@functools.cache
def is_available():
    """Whether this folder is the top of a repository that has the commits. A source archive is not,
    even if it was unpacked inside a repository, and a shallow clone lacks them."""
    try:
        output_of("git", "cat-file", "-e", FIRST)
        return os.path.samefile(output_of("git", "rev-parse", "--show-toplevel"), ".")
    except (OSError, subprocess.CalledProcessError):
        return False


@functools.cache
def build(commit=FIRST):
    """Its build folder. Call it only if is_available()."""
    def make(path):
        path.mkdir()
        archive = subprocess.check_output(["git", "archive", commit])
        subprocess.run(["tar", "x", "-C", path], input=archive, check=True)
        subprocess.check_call(["make", "-s", "-j2", "all", "build/bench/searchers.so"], cwd=path,
                              env={**os.environ, "MAKEFLAGS": ""})
    return corpora.made_once(f"released-{commit[:7]}", make) / "build"
