"""Writes saved results into the manual: docs/benchmarks.md, docs/jobs.svg, and the marked places
in the README and docs/performance.md."""

import re
import textwrap
from pathlib import Path

import chart
import results
from measure import duration, markdown_row, rough, text_of

ROOT = Path(".")
INTRODUCTION = """<!-- `make bench` writes this page. The captions are in tests/bench. -->
# Benchmarks

These are all the tables of `make bench`. [Performance](performance.md#method) describes the method
and the data, and defines the *row floor*, *whole* and *in memory*. A target is a figure that the
project aims for, and those that were [missed](#missed-targets) are listed at the end."""


def paragraph(text):
    return textwrap.fill(" ".join(text.split()), 120, break_on_hyphens=False)


def markdown_table(columns, rows):
    return "\n".join([markdown_row(columns), "|" + "---|" * len(columns), *map(markdown_row, rows)])


def target_of(cell):
    return cell["target"] if isinstance(cell, dict) else ""


def with_targets(table):
    """A target that holds for a whole column goes into the caption, and others into a column."""
    caption, columns = table["caption"], []
    for name, *cells in zip(table["columns"], *table["rows"]):
        columns.append([name, *map(text_of, cells)])
        targets = set(map(target_of, cells))
        if len(targets) > 1:
            columns.append(["target", *map(target_of, cells)])
        elif any(targets):
            caption += f' The target for "{name}" is {targets.pop()}.'
    heads, *rows = zip(*columns)
    return [f"### {table['title']}", paragraph(caption), markdown_table(heads, rows)]


def judged_cells(parts):
    """Yields the part, the table, the row, the column's name and the cell."""
    for name, part in parts.items():
        for table in part["tables"]:
            for row in table["rows"]:
                for column, cell in zip(table["columns"], row):
                    if target_of(cell):
                        yield name, table, row, column, cell


def missed_targets(parts):
    judged = list(judged_cells(parts))
    missed = [(f"`{name}`: {table['title']}", "; ".join(map(text_of, row[:table["keys"]])),
               f"{column}: {cell['value']:.4g} {cell['unit']}".strip(), cell["target"])
              for name, table, row, column, cell in judged if not cell["is_met"]]
    summary = f"Targets missed: {len(missed)} of {len(judged)}."
    if not missed:
        return summary
    return f"{summary}\n\n" + markdown_table(["benchmark", "row", "figure", "target"], missed)


def distinct(parts, key):
    return list(dict.fromkeys(part[key] for part in parts.values()))


def measured_on(parts):
    return f"Measured on {'; and on '.join(distinct(parts, 'machine'))}."


def method(parts):
    minutes = sum(part["seconds"] for part in parts.values()) / 60
    builds = len(distinct(parts, "library"))
    return paragraph(f"{measured_on(parts)} The run took {minutes:.0f} minutes. "
                     + f"Its parts are from {builds} builds of the library. " * (builds > 1)
                     + f"The other tools are {'; or '.join(distinct(parts, 'peers'))}.")


def all_tables(parts):
    blocks = [INTRODUCTION, method(parts)]
    for name, title in results.PARTS.items():
        blocks += [f"## {title}", f"`make bench BENCH={name}`"]
        if name not in parts:
            blocks.append("The run did not finish this part.")
            continue
        for table in parts[name]["tables"]:
            blocks += with_targets(table)
    return "\n\n".join(filter(None, [*blocks, "## Missed targets", missed_targets(parts)])) + "\n"


def jobs_table(jobs):
    return markdown_table(
        ["Job", "Other tool", "They start from", "sqlite-pm", "The tool", "Times as fast"],
        [(job["title"], job["tool"], job["start"], duration(job["ours"]), duration(job["theirs"]),
          rough(job["theirs"] / job["ours"])) for job in jobs])


def fill_in(page, **places):
    """Replaces what stands between `<!-- make bench: PLACE -->` and `<!-- end -->`."""
    text = (ROOT / page).read_text("utf-8")
    for place, contents in places.items():
        text, count = re.subn(f"(<!-- make bench: {place} -->\n).*?(<!-- end -->)",
                              lambda found: f"{found[1]}\n{contents}\n\n{found[2]}", text,
                              flags=re.DOTALL)
        if count != 1:
            raise SystemExit(f"{page} needs one place marked <!-- make bench: {place} -->")
    (ROOT / page).write_text(text, "utf-8")


def write(parts):
    jobs = [job for part in parts.values() for job in part["jobs"]]
    if not jobs:
        raise SystemExit("no whole job has saved results; run `make bench` first")
    (ROOT / "docs/benchmarks.md").write_text(all_tables(parts), "utf-8")
    (ROOT / "docs/jobs.svg").write_text(chart.of_jobs(jobs), "utf-8")
    fill_in("docs/performance.md", jobs=jobs_table(jobs), method=method(parts))
    fill_in("README.md", jobs=f"{jobs_table(jobs)}\n\n{paragraph(measured_on(parts))}")
    print("\nWrote README.md, docs/performance.md, docs/benchmarks.md and docs/jobs.svg.")
