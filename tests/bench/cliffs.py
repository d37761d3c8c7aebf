"""Sweeps of length, error budget and number of patterns, for places where the time jumps."""

import itertools
import os
import time

import corpora
import searchers
from measure import at_most, heading, milliseconds, row

FIRST, LETTERS = 20_000_000, 8_000_000
SECONDS_PER_HIT = 300e-9
ALU = "GCCTGTAATCCCAGCACTTTGGGAGGCCGAGGC"


def steps(least, most):
    """Each is one more than the last, or two fifths more."""
    numbers = [least]
    while numbers[-1] < most:
        numbers.append(min(max(numbers[-1] + 1, numbers[-1] * 7 // 5), most))
    return numbers


def timed(make, rows):
    """The least of three runs, compiling included; and the hits."""
    runs = []
    while len(runs) < 3 and sum(seconds for seconds, _ in runs) < 0.5:
        started = time.perf_counter()
        hits = make()(rows)
        runs.append((time.perf_counter() - started, hits))
    if len({hits for _, hits in runs}) > 1 or runs[0][1] < 1:
        raise SystemExit(f"a sweep's patterns come from its text, but it found {runs}")
    return min(runs)


def jump(step):
    """A step may also take the time of listing the hits that it adds."""
    (_, quick, few), (_, slow, many) = sorted(step, key=lambda point: point[1])
    return slow / (quick + max(many - few, 0) * SECONDS_PER_HIT)


def sweep(title, values, make, rows):
    """The steepest step is halved until it is small: one more, or a tenth more."""
    def point(value):
        return value, *timed(lambda: make(value), rows)

    points = [point(value) for value in values]
    while True:
        worst = max(itertools.pairwise(points), key=jump)
        low, high = worst[0][0], worst[1][0]
        if jump(worst) <= 3 or high <= max(low + 1, low * 1.1):
            break
        points = sorted([*points, point((low + high) // 2)])
    if os.environ.get("PM_POINTS"):
        print(*(f"{value}: {milliseconds(seconds)} ({hits})" for value, seconds, hits in points))
    row(title, f"{values[0]:,} to {values[-1]:,}", f"{low:,} to {high:,}",
        " to ".join(milliseconds(seconds) for _, seconds, _ in worst), at_most(jump(worst), 3))


def sweep_patterns(text, rows):
    alu = text.index(ALU)
    places = [("unique", text[1_000_000:]), ("from an Alu", text[alu:]),
              ("from a (CA)n", text[text.index("CA" * 15):])]
    for (place, source), kind in itertools.product(places, ("mismatches", "edits")):
        for length, most in (20, 6), (100, 25), (1000, 250), (10_000, 1500):
            sweep(f"`{kind}` of {length:,} bases, {place}",
                  sorted({*steps(1, most), *[n for n in (127, 128) if n < most]}),
                  lambda k: searchers.ours(source[:length], f"dna {kind}={k}"), rows)
        sweep(f"length with `{kind}=3`, {place}", steps(14, 100_000),
              lambda length: searchers.ours(source[:length], f"dna {kind}=3"), rows)
    sweep("`gaps` beside `mismatches=2 exact3=3`, 40 bases", steps(0, 9),
          lambda gaps: searchers.ours(text[alu:alu + 40], f"dna mismatches=2 exact3=3 gaps={gaps}"),
          rows)
    sweep("`mismatches` of 10,000 letters as plain text", [*steps(1, 127), *steps(128, 1000)],
          lambda k: searchers.ours(text[:10_000], f"mismatches={k}"), rows)


def sweep_sets(text, rows):
    probes = corpora.draw([text], 20, 100_000)
    guides = [site[:20] + "NGG" for site in corpora.draw([text], 23, 400_000) if site[-2:] == "GG"]
    for title, patterns, algo in [
            ("20-mers", probes, ""), ("20-mers", probes, "mismatches=1"),
            ("20-mers", probes[:10_000], "mismatches=3"), ("20-mers", probes[:3000], "edits=3"),
            ("guides", guides[:10_000], "mismatches=4 exact3=3"),
            ("guides", guides[:3000], "mismatches=3 gaps=1 exact3=3")]:
        sweep(f"number of {title}" + (f" with `{algo}`" if algo else ""), steps(1, len(patterns)),
              lambda count: searchers.our_set(patterns[:count], f"dna {algo}"), rows)
    for kind, most in ("mismatches", 7), ("edits", 5):
        sweep(f"`{kind}` of 300 20-mers", steps(0, most),
              lambda k: searchers.our_set(probes[:300], f"dna {kind}={k}"), rows)
    for kind in "mismatches", "edits":
        sweep(f"length of 300 patterns with `{kind}=3`", steps(16, 1000),
              lambda length: searchers.our_set(corpora.draw([text], length, 300), f"dna {kind}=3"),
              rows)
        sweep(f"`{kind}` of 300 100-mers", steps(1, 20),
              lambda k: searchers.our_set(corpora.draw([text], 100, 300), f"dna {kind}={k}"), rows)


def run():
    text = corpora.rows("chromosome")[0][FIRST:FIRST + LETTERS]
    rows = searchers.Rows([text])
    heading("The steepest step of each sweep", "sweep", "over", "step", "ms", "times as long",
            caption="""Each sweep varies a length, an error budget or a number of patterns, in
            memory, on 8 million bases of the chromosome. Patterns come from unique sequence, an Alu
            or a (CA)n repeat. Each step adds 1 or 40%, whichever is more. A step that more than
            triples the time is bisected until it adds at most 1 or 10%. The ratio allows 0.3 µs for
            each hit that the step adds. A time is the least of up to three runs, compiling
            included. The hits are checked only in that there are some, and as many in each run.
            `PM_POINTS=1` prints all points. Going from no errors to one is a steep step for a set,
            because an exact set hashes every eighth position of the text, and any other set hashes
            every position.""")
    sweep_patterns(text, rows)
    sweep_sets(text, rows)
