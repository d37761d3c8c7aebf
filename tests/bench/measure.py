"""Timing contestants against each other, and printing the outcome as Markdown tables."""

import statistics
import subprocess
import time

ROUNDS = 7
misses = []


def race(contestants, rounds=ROUNDS):
    """Takes {name: (job, right answer)} and gives {name: median seconds}.

    The contestants take turns, after one round that only warms the caches.
    """
    times = {name: [] for name in contestants}
    for _ in range(rounds + 1):
        for name, (job, expected) in contestants.items():
            started = time.perf_counter()
            answer = job()
            times[name].append(time.perf_counter() - started)
            if answer != expected:
                raise SystemExit(f"{name} answered {answer!r:.200} instead of {expected!r:.200}")
    return {name: statistics.median(taken[1:]) for name, taken in times.items()}


def scalar(connection, sql, *parameters):
    """A job that runs a query of one value."""
    return lambda: connection.execute(sql, parameters).fetchone()[0]


def output_of(*command, env=None):
    return subprocess.check_output(command, text=True, stderr=subprocess.DEVNULL, env=env).strip()


def shell(database, sql, env=None):
    """A job that runs a whole sqlite3 process."""
    return lambda: output_of("sqlite3", "-cmd", ".load build/pm", database, sql, env=env)


def peak_heap(database, sql, expected):
    """The most memory that SQLite and the extension hold while the shell runs a query."""
    output = output_of("sqlite3", "-cmd", ".load build/pm", "-cmd", ".stats on", database, sql)
    if int(output.split()[0]) != expected:
        raise SystemExit(f"{sql} gave {output.split()[0]} instead of {expected}")
    return int(output.split("(max ")[1].split(")")[0])


def figure(value):
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def milliseconds(seconds):
    return figure(seconds * 1000)


def judged(ratio, met, target):
    if not met:
        misses.append(f"{ratio:.2f}, where the target is {target}")
    return figure(ratio) + ("" if met else " (MISSED)")


def at_least(ratio, target):
    return judged(ratio, ratio >= target, f"at least {target}")


def at_most(ratio, target):
    return judged(ratio, ratio <= target, f"at most {target}")


def heading(title, *columns):
    print(f"\n{title}\n")
    row(*columns)
    print("|" + "---|" * len(columns))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
