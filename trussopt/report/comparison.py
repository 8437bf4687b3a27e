"""A comparison as a page."""

from collections.abc import Sequence

import numpy as np

from trussopt.report.charts import Chart, Lines
from trussopt.report.page import Page
from trussopt.report.table import Cell, Precise, Share, Table
from trussopt.results.comparison import Comparison, Series

_CURVE_POINTS = 120


def comparison_page(comparison: Comparison) -> Page:
    """The statistics and the convergence curves."""
    seeds = [run.seed for series in comparison.series for run in series.runs]
    notes = [
        f"Seeds {min(seeds)} to {max(seeds)}, and at most {comparison.budget:,} analyses a run. "
        "Best, mean, deviation and worst are over the feasible runs. A success is a feasible run "
        f"within {comparison.tolerance:g} of the target, which is the best known objective of a "
        "bundled model and otherwise the best of all these runs. p is the two-sided Wilcoxon "
        "rank-sum test against the model's first algorithm. Analyses to best and seconds are "
        "medians; analyses and gradients are means."
    ]
    if comparison.stopped:
        notes.insert(0, f"Stopped early ({comparison.stopped}): only finished runs are counted.")
    by_model: dict[str, list[Series]] = {}
    for series in comparison.series:
        by_model.setdefault(series.model, []).append(series)
    panels = [convergence(model, listed) for model, listed in by_model.items()]
    chart = Chart("convergence", "Convergence", panels)
    return Page("comparison", "Comparison", notes, [_summary(comparison)], [chart])


def _summary(comparison: Comparison) -> Table:
    figures = ("best", "mean", "deviation", "worst", "target")
    rows: list[list[Cell]] = [
        [
            *(record["model"], record["algorithm"], record["runs"], record["feasible_runs"]),
            *(None if record[key] is None else Precise(record[key]) for key in figures),
            *(Share(record["success_rate"]), record["analyses_to_best"], record["analyses"]),
            *(record["gradients"], float(f"{record['seconds']:.3g}"), record["p_value"]),
        ]
        for record in comparison.summary_records()
    ]
    headers = ["Model", "Algorithm", "Runs", "Feasible", *map(str.capitalize, figures), "Success"]
    headers += ["Analyses to best", "Analyses", "Gradients", "Seconds", "p"]
    return Table("summary", "Statistics", headers, rows)


def runs_table(comparison: Comparison) -> Table:
    """Every run, under the keys that the JSON has."""
    records = comparison.run_records()
    return Table("runs", "Runs", list(records[0]), [list(record.values()) for record in records])


def convergence(title: str, listed: Sequence[Series], average: str = "median") -> Lines:
    """The median or mean, over the runs, of the best feasible objective so far."""
    totals = [max(run.analyses for run in series.runs) for series in listed]
    is_log = max(totals) > 5 * min(totals)
    spacing = np.geomspace if is_log else np.linspace
    counts = np.unique(spacing(1, max(totals), _CURVE_POINTS).round())
    curves = {
        series.algorithm: getattr(np, average)(series.curves(counts), axis=0) for series in listed
    }
    return Lines(title, "Analyses", f"{average.capitalize()} best so far", counts, curves, is_log)
