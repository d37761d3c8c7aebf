"""The whole jobs as a bar chart in SVG."""

import math
from html import escape

from measure import duration, rough

WIDTH, TOP, ROW, BAR = 900, 62, 40, 20
LEFT, RIGHT = 450, 845  # of the axis
TICKS = [step * 10 ** power for power in range(-2, 5) for step in (1, 2, 5)]
INK, GREY, FASTER, SLOWER = "#1f2328", "#59636e", "#2a6fb0", "#c2571a"


def text(x, y, words, anchor="start", size=13, colour=INK):
    return (f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" font-size="{size}" '
            f'fill="{colour}">{escape(words.replace("`", ""))}</text>')


def of_jobs(jobs):
    """The scale is logarithmic. Bars start from 1, so a slower job's points to the left."""
    ratios = [job["theirs"] / job["ours"] for job in jobs]
    least = max(tick for tick in TICKS if tick <= min(*ratios, 1))
    most = min(tick for tick in TICKS if tick >= max(*ratios, 2))
    bottom = TOP + ROW * len(jobs)

    def x_of(ratio):
        return LEFT + (RIGHT - LEFT) * math.log(ratio / least) / math.log(most / least)

    shapes = [f'<rect width="{WIDTH}" height="{bottom + 16}" fill="white"/>',
              text((LEFT + RIGHT) / 2, 26, "Times as fast as the other tool (logarithmic scale)",
                   "middle", 14)]
    for tick in TICKS[TICKS.index(least):TICKS.index(most) + 1]:
        shapes += [f'<path d="M{x_of(tick):.0f} {TOP - 4}V{bottom}" '
                   f'stroke="{GREY if tick == 1 else "#e4e7eb"}"/>',
                   text(x_of(tick), TOP - 10, f"{tick:g}", "middle", 12, GREY)]
    for number, (job, ratio) in enumerate(zip(jobs, ratios)):
        middle = TOP + ROW * (number + 0.5)
        start, end = sorted([x_of(1), x_of(ratio)])
        times = f"{duration(job['ours'])}, against {duration(job['theirs'])} for {job['tool']}"
        shapes += [text(LEFT - 12, middle - 3, job["title"], "end"),
                   text(LEFT - 12, middle + 12, times, "end", 12, GREY),
                   f'<rect x="{start:.0f}" y="{middle - BAR / 2:.0f}" width="{end - start:.0f}" '
                   f'height="{BAR}" fill="{FASTER if ratio >= 1 else SLOWER}"/>',
                   text(end + 6, middle + 5, rough(ratio) + "×")]
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 16}" '
        f'viewBox="0 0 {WIDTH} {bottom + 16}" font-family="Helvetica, Arial, sans-serif">',
        "<title>Whole jobs: sqlite-pm against other tools</title>", *shapes, "</svg>\n"])
