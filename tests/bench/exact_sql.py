"""One exact pattern in SQL, against the row floor, instr and LIKE."""

import re

import corpora
import searchers
from exact import LENGTHS, PATTERNS
from measure import at_most, figure, heading, milliseconds, race, row, scalar

LETTERS_PER_RARE_HIT = 20_000


def like_pattern(pattern):
    return "%" + re.sub(r"([%_\\])", r"\\\1", pattern) + "%"


def measure_cell(connection, texts, rows, patterns):
    """pm_count searches for a typical pattern of the ten, and pm_matches for the rarest."""
    hits = {pattern: searchers.memmem(pattern)(rows) for pattern in patterns}
    ranked = sorted(patterns, key=hits.get)
    rare, typical = ranked[0], ranked[len(ranked) // 2]
    folded = typical.encode().lower()
    times = race({
        "floor": (scalar(connection, "SELECT sum(instr(seq, '')) FROM t"), len(texts)),
        "pm_count": (scalar(connection, "SELECT sum(pm_count(seq, ?)) FROM t", typical),
                     hits[typical]),
        "pm_matches": (scalar(connection, "SELECT count(start) FROM t, pm_matches(seq, ?)", rare),
                       hits[rare]),
        "instr": (scalar(connection, "SELECT count(*) FROM t WHERE instr(seq, ?)", typical),
                  sum(typical in text for text in texts)),
        "LIKE": (scalar(connection, r"SELECT count(*) FROM t WHERE seq LIKE ? ESCAPE '\'",
                        like_pattern(typical)),
                 sum(folded in text.encode().lower() for text in texts)),
    })
    ratio = {name: seconds / times["floor"] for name, seconds in times.items()}
    is_rare = hits[rare] * LETTERS_PER_RARE_HIT <= rows.size
    return (milliseconds(times["floor"]), at_most(ratio["pm_count"], 1.25),
            at_most(ratio["pm_matches"], 1.5) if is_rare else "none is rare",
            figure(ratio["instr"]), figure(ratio["LIKE"]))


def run():
    heading("Multiples of the row floor", "corpus", "length", "floor, ms", "`pm_count`",
            "`pm_matches`", "`instr`", "`LIKE`", keys=2, in_manual=True,
            caption=f"""The last four columns are times, as multiples of the row floor. `instr` and
            `LIKE` stop at a row's first hit. Of {PATTERNS} patterns, `pm_matches` searches for the
            rarest, provided that it has at most one hit in {LETTERS_PER_RARE_HIT:,} letters. The
            others search for one with a typical number of hits.""")
    for name in corpora.NAMES:
        texts = corpora.rows(name)
        rows = searchers.Rows(texts)
        connection = corpora.connect(corpora.database(name))
        for length in LENGTHS:
            patterns = corpora.draw(texts, length, PATTERNS)
            if patterns:
                row(name, length, *measure_cell(connection, texts, rows, patterns))
