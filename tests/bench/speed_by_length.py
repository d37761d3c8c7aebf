"""Every published scan against `auto` in memory, as a table and a plot."""

import matplotlib
from matplotlib.figure import Figure

import corpora
import searchers
from exact import job
from measure import at_least, heading, race, row

LENGTHS = (2, 4, 8, 16, 32, 64, 128, 256, 1024)
PATTERNS = 5
COLOURED = ("auto", "ssabs", "dc", "odd_even", "bm_extended", "wml", "sbndm")


def speeds(texts, patterns, algorithms):
    rows = searchers.Rows(texts)
    expected = [searchers.memmem(pattern)(rows) for pattern in patterns]
    times = race({algo: (job([searchers.ours(pattern, algo) for pattern in patterns], rows),
                         expected) for algo in algorithms}, rounds=5)
    return {algo: PATTERNS * rows.size / seconds / 1e9 for algo, seconds in times.items()}


def plot(results, path):
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "pm"})
    figure = Figure(figsize=(11, 3.6), layout="constrained")
    panels = figure.subplots(1, len(results), sharey=True)
    for panel, (corpus, by_length) in zip(panels, results.items()):
        others = [algo for algo in by_length[LENGTHS[0]] if algo not in COLOURED]
        for algo in [*others, *COLOURED]:
            style = {"label": algo} if algo in COLOURED else {"color": "0.85", "linewidth": 0.7}
            if algo == "auto":
                style.update(color="black", linewidth=2.5)
            panel.loglog(list(by_length), [cell[algo] for cell in by_length.values()], **style)
        panel.set(title=corpus, xlabel="pattern length")
        panel.set_xticks(LENGTHS[1:-1:2], LENGTHS[1:-1:2])
        panel.yaxis.set_major_formatter("{x:g}")
        panel.minorticks_off()
    panels[0].set_ylabel("GB/s")
    panels[-1].legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def run(samples):
    listed = corpora.connect(":memory:").execute(
        "SELECT name FROM pm_algorithms WHERE family != 'index'")
    scans = [name for name, in listed]
    results = {corpus: {} for corpus in samples}
    heading("`auto` in memory, times the fastest published scan", "length", *samples)
    for length in LENGTHS:
        cells = []
        for corpus, texts in samples.items():
            patterns = corpora.draw(texts, length, PATTERNS)
            if not patterns:
                cells.append("")
                continue
            cell = results[corpus][length] = speeds(texts, patterns, ["auto", *scans])
            best = max(scans, key=cell.get)
            cells.append(at_least(cell["auto"] / cell[best], 1, f"`{best}`"))
        row(length, *cells)
    plot(results, corpora.WORK / "speed.svg")
    print("\nThe plot is build/bench/speed.svg")
