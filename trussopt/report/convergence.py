"""A search's progress as a drawing. Matplotlib would take longer to import than the search."""

import math

import numpy as np

from trussopt.arrays import Floats
from trussopt.report import svg
from trussopt.report.drawings import BLUE
from trussopt.report.svg import FAINT, Figure, Pen
from trussopt.results.design_result import DesignResult
from trussopt.runs.single import Run

_LEFT, _RIGHT, _TOP, _BOTTOM = 90, svg.WIDTH - 30, 16, 230
_MOST_RUNS = 50


def convergence_figure(result: DesignResult) -> Figure | None:
    """The best feasible objective against the count of analyses; None if nothing was feasible."""
    runs = [run for run in result.all_runs[:_MOST_RUNS] if run.history]
    if not result.best_run.history:
        return None
    values = [value for run in (*runs, result.best_run) for _, value in run.history]
    low, most = min(values), max(run.analyses for run in result.all_runs)
    high = max(
        min(max(values), low + abs(low)) if low > 1 else max(values), low + 0.01 * (abs(low) or 1)
    )
    decades = max(math.log10(most), 1)

    def place(counts: Floats, heights: Floats) -> Floats:
        across = _LEFT + (_RIGHT - _LEFT) * np.log10(counts) / decades
        return np.column_stack([across, np.interp(heights, [low, high], [_BOTTOM - 8, _TOP])])

    def curve(run: Run, pen: Pen) -> str:
        counts, heights = np.array([*run.history, (run.analyses, run.history[-1][1])]).T
        corners = place(counts.repeat(2)[1:], heights.repeat(2)[:-1])
        return svg.lines(np.stack([corners[:-1], corners[1:]], axis=1), pen)

    parts, grid = [svg.text(((_LEFT + _RIGHT) / 2, _BOTTOM + 34), "Analyses")], Pen("#e3e7eb", 1)
    heights, counts = np.linspace(low, high, 5), np.logspace(0, int(decades), int(decades) + 1)
    for height, (_, y) in zip(heights, place(np.ones(5), heights), strict=True):
        parts += [
            svg.lines(np.array([_LEFT, y, _RIGHT, y]), grid),
            svg.text(
                (_LEFT - 8, y), f"{height:,.0f}" if 1e3 < height < 1e9 else f"{height:.5g}", "end"
            ),
        ]
    for count, (x, _) in zip(counts, place(counts, counts), strict=True):
        parts += [
            svg.lines(np.array([x, _TOP, x, _BOTTOM]), grid),
            svg.text((x, _BOTTOM + 14), f"{count:,.0f}"),
        ]
    parts += [*(curve(run, Pen(FAINT, 1)) for run in runs), curve(result.best_run, Pen(BLUE, 2.5))]
    caption = "The best feasible objective so far." + " The bold line is the best run." * (
        len(runs) > 1
    )
    caption += " Early values above the scale are drawn at its top." * (max(values) > high)
    return Figure(
        "convergence", "Convergence", svg.document("Convergence", _BOTTOM + 48, parts), caption
    )
