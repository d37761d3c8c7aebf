"""The worst cases of exact search: repeats, and one huge row."""

import corpora
import searchers
from measure import at_most, heading, milliseconds, peak_heap, race, row

SMALL, LARGE = 5_000_000, 50_000_000
HUGE_ROW = 250_000_000


def repeat(unit, length):
    return (unit * (length // len(unit) + 1))[:length]


def flawed(text, at):
    return text[:at] + ("C" if text[at] != "C" else "G") + text[at + 1:]


def cases():
    """Yields a title, a maker of (text, pattern) from their lengths, and the number of hits."""
    satellite = corpora.draw(corpora.rows("genomes"), 171, 1)[0]
    for name, unit in ("poly-A", "A"), ("(CAG)n", "CAG"), ("171-base repeat", satellite):
        yield (f"{name}, matches everywhere",
               lambda n, m: (repeat(unit, n), repeat(unit, m)),
               lambda n, m: (n - m) // len(unit) + 1)
        for place, share in ("first", 0), ("middle", 0.5), ("last", 1):
            yield (f"{name}, {place} letter differs",
                   lambda n, m: (repeat(unit, n), flawed(repeat(unit, m), int(share * (m - 1)))),
                   lambda n, m: 0)
    yield ("runs one letter too short", lambda n, m: (repeat("A" * (m - 1) + "C", n), "A" * m),
           lambda n, m: 0)


def contestant(make, hits, size, length):
    text, pattern = make(size, length)
    rows, count = searchers.Rows([text]), searchers.ours(pattern)
    return lambda: count(rows), hits(size, length)


def run_repeats():
    heading("Repeats in memory", "case", "50 MB, 100 letters, ms",
            "times as long as 5 MB", "10,000 letters, times as long",
            caption="An exact search takes linear time, even where text and pattern are repeats.")
    for title, make, hits in cases():
        times = race({sizes: contestant(make, hits, *sizes)
                      for sizes in [(SMALL, 100), (LARGE, 100), (LARGE, 10_000)]})
        base = times[LARGE, 100]
        row(title, milliseconds(base), at_most(base / times[SMALL, 100], 15),
            at_most(times[LARGE, 10_000] / base, 3))


def make_huge_row(path):
    connection = corpora.connect(path)
    connection.execute("CREATE TABLE t AS SELECT ? seq", [repeat("GATTACA", HUGE_ROW)])
    connection.close()


def run_huge_row():
    heading("A row of 250 MB", "query", "peak heap, MB", "copies beyond the row floor's")
    path = corpora.made_once("huge.db", make_huge_row)
    floor = peak_heap(path, "SELECT instr(seq, '') FROM t", 1)
    for name, sql in [("pm_count", "SELECT pm_count(seq, 'GATTACA') FROM t"),
                      ("pm_matches", "SELECT count(matched) FROM t, pm_matches(seq, 'GATTACA')")]:
        peak = peak_heap(path, sql, HUGE_ROW // 7)
        row(f"`{name}`", round(peak / 1e6), at_most(round((peak - floor) / HUGE_ROW, 2), 1))


def run():
    run_repeats()
    run_huge_row()
