"""Timing contestants against each other, and printing and keeping the outcome as tables."""

import operator
import statistics
import subprocess
import textwrap
import time

ROUNDS = 7
LONG_ROUND = 2  # seconds
tables, jobs = [], []


def race(contestants, rounds=ROUNDS):
    """Takes {name: (job, right answer)} and gives {name: median seconds}.

    The contestants take turns, after one round that only warms the caches. A long first round
    counts instead, since the median sets a cold run aside.
    """
    def one_round():
        times = {}
        for name, (job, expected) in contestants.items():
            started = time.perf_counter()
            answer = job()
            times[name] = time.perf_counter() - started
            if answer != expected:
                raise SystemExit(f"{name} answered {answer!r:.200} instead of {expected!r:.200}")
        return times

    first = one_round()
    counted = [first] if sum(first.values()) > LONG_ROUND else []
    while len(counted) < rounds:
        counted.append(one_round())
    return {name: statistics.median(times[name] for times in counted) for name in contestants}


def once(job):
    """For what takes too long to repeat: the answer and the seconds."""
    started = time.perf_counter()
    return job(), time.perf_counter() - started


def scalar(connection, sql, *parameters):
    """A job that runs a query of one value."""
    return lambda: connection.execute(sql, parameters).fetchone()[0]


def output_of(*command, env=None):
    return subprocess.check_output(command, text=True, stderr=subprocess.DEVNULL, env=env).strip()


def shell(database, sql, env=None):
    """A job that runs a whole sqlite3 process."""
    return lambda: output_of("sqlite3", "-cmd", ".load build/pm", database, sql, env=env)


def command(*words):
    """A job that runs the sqlite-pm command."""
    return lambda: output_of("build/sqlite-pm", *words)


def peak_heap(database, sql, expected):
    """The most memory that SQLite and the extension hold while the shell runs a query."""
    output = output_of("sqlite3", "-cmd", ".load build/pm", "-cmd", ".stats on", database, sql)
    if int(output.split()[0]) != expected:
        raise SystemExit(f"{sql} gave {output.split()[0]} instead of {expected}")
    return int(output.split("(max ")[1].split(")")[0])


def figure(value):
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def rough(value):
    """Two digits, or all that stand before the point."""
    return f"{value:,.0f}" if value >= 9.95 else f"{value:#.2g}"


def milliseconds(seconds):
    return figure(seconds * 1000)


def duration(seconds):
    return f"{rough(seconds)} s" if seconds >= 1 else f"{rough(seconds * 1000)} ms"


def judged(value, unit, bound, target, is_met):
    """A cell that knows its target, if it has one."""
    text = f"{figure(value)} {unit}".strip()
    if target is None:
        return text
    return {"text": text, "value": value, "unit": unit, "target": f"{bound} {target:g}",
            "is_met": is_met(value, target)}


def at_least(value, target, unit=""):
    return judged(value, unit, "at least", target, operator.ge)


def at_most(value, target, unit=""):
    return judged(value, unit, "at most", target, operator.le)


def text_of(cell):
    return cell["text"] if isinstance(cell, dict) else str(cell)


def target_of(cell):
    return cell["target"] if isinstance(cell, dict) else ""


def with_target(cell):
    if not target_of(cell):
        return text_of(cell)
    return f"{cell['text']} ({'target' if cell['is_met'] else 'MISSED'}: {cell['target']})"


def paragraph(text):
    return textwrap.fill(" ".join(text.split()), 120, break_on_hyphens=False)


def markdown_row(cells):
    return "| " + " | ".join(map(text_of, cells)) + " |"


def heading(title, *columns, caption="", keys=1, in_manual=False):
    """Starts a table. Its first `keys` columns tell its rows apart.

    Every table is printed and saved. `in_manual` also puts it into docs/benchmarks.md, without its
    targets. That is for comparisons with other tools, and for figures that users need.
    """
    tables.append({"title": title, "caption": caption, "columns": columns, "keys": keys,
                   "in_manual": in_manual, "rows": [], "not_checked": []})
    head = f"{markdown_row(columns)}\n|" + "---|" * len(columns)
    print("\n" + "\n\n".join(filter(None, [title, paragraph(caption), head])), flush=True)


def row(*cells):
    assert len(cells) == len(tables[-1]["columns"]), cells
    tables[-1]["rows"].append(cells)
    print(markdown_row(map(with_target, cells)), flush=True)


def not_checked(keys, target):
    """Records the target of a row that this run has to leave out."""
    tables[-1]["not_checked"].append({"keys": keys, "target": target})


def headline(title, tool, start, ours, theirs):
    """Puts the seconds of two whole processes into the README. `start` is what both read."""
    jobs.append({"title": title, "tool": tool, "start": start, "ours": ours, "theirs": theirs})
