"""Writes saved results into the manual, and sums up their targets for the end of a run.

The manual gets docs/jobs.svg and the marked places in the README and docs/benchmarks.md. Targets
are only printed.
"""

import re
from pathlib import Path

import chart
import results
from measure import duration, markdown_row, paragraph, rough, target_of, text_of

ROOT = Path(".")


def markdown_table(columns, rows):
    return "\n".join([markdown_row(columns), "|" + "---|" * len(columns), *map(markdown_row, rows)])


def judged_cells(parts):
    """Yields the part, the table, the row, the column's name and the cell."""
    for name, part in parts.items():
        for table in part["tables"]:
            for row in table["rows"]:
                for column, cell in zip(table["columns"], row):
                    if target_of(cell):
                        yield name, table, row, column, cell


def summary_of_targets(parts):
    """Counts and lists the targets that were missed, and those that were not checked."""
    judged = list(judged_cells(parts))
    missed = [(f"`{name}`: {table['title']}", "; ".join(map(text_of, row[:table["keys"]])),
               f"{column}: {cell['value']:.4g} {cell['unit']}".strip(), cell["target"])
              for name, table, row, column, cell in judged if not cell["is_met"]]
    left_out = [(f"`{name}`: {table['title']}", "; ".join(row["keys"]), row["target"])
                for name, part in parts.items() for table in part["tables"]
                for row in table["not_checked"]]
    blocks = [f"Targets missed: {len(missed)} of {len(judged)}."]
    if missed:
        blocks.append(markdown_table(["benchmark", "row", "figure", "target"], missed))
    if left_out:
        blocks += [f"Targets not checked, because their rows were left out: {len(left_out)}.",
                   markdown_table(["benchmark", "row", "target"], left_out)]
    return "\n\n".join(blocks)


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


def manual_tables(parts):
    blocks = []
    for name, title in results.PARTS.items():
        if title is None:
            continue
        blocks += [f"## {title}", f"`make bench BENCH={name}`"]
        if name not in parts:
            blocks.append("The run did not finish this part.")
            continue
        for table in parts[name]["tables"]:
            if table["in_manual"]:
                blocks += [f"### {table['title']}", paragraph(table["caption"]),
                           markdown_table(table["columns"], table["rows"])]
    return "\n\n".join(filter(None, blocks))


def jobs_table(jobs):
    return markdown_table(
        ["Job", "Other tool", "They start from", "`sqlite-pm`", "The tool", "Times as fast"],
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
    (ROOT / "docs/jobs.svg").write_text(chart.of_jobs(jobs), "utf-8")
    fill_in("docs/benchmarks.md", method=method(parts), tables=manual_tables(parts))
    fill_in("README.md", jobs=f"{jobs_table(jobs)}\n\n{paragraph(measured_on(parts))}")
    print("\nWrote README.md, docs/benchmarks.md and docs/jobs.svg.")
