"""One exact pattern in memory, against Hyperscan and memmem."""

import corpora
import searchers
from measure import at_least, figure, heading, race, row

LENGTHS = (4, 8, 16, 32, 64, 256)
PATTERNS = 10


def job(counters, rows):
    return lambda: [count(rows) for count in counters]


def run():
    heading("One pattern, in GB/s", "corpus", "length", "sqlite-pm", "Hyperscan", "memmem",
            "times the faster peer", keys=2, in_manual=True,
            caption=f"""Each figure is for {PATTERNS} patterns, searched one by one. The last column
            is the speed of sqlite-pm divided by that of the faster peer.""")
    for name in corpora.NAMES:
        rows = searchers.Rows(corpora.rows(name))
        target = 4 if name in ("genomes", "reads") else 1.1
        for length in LENGTHS:
            patterns = corpora.draw(corpora.rows(name), length, PATTERNS)
            if not patterns:
                continue
            jobs = {
                "ours": job([searchers.ours(pattern) for pattern in patterns], rows),
                "Hyperscan": job([searchers.hyperscan([pattern]) for pattern in patterns], rows),
                "memmem": job([searchers.memmem(pattern) for pattern in patterns], rows),
            }
            expected = jobs["memmem"]()
            times = race({who: (work, expected) for who, work in jobs.items()}, rounds=5)
            speeds = [PATTERNS * rows.size / seconds / 1e9 for seconds in times.values()]
            row(name, length, *map(figure, speeds), at_least(speeds[0] / max(speeds[1:]), target))
