"""Reports as one HTML page that needs no other file. The templates escape all text."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from trussopt.errors import printable
from trussopt.problems.problem import FEASIBLE_RATIO
from trussopt.report.content import Result, Summary, analysis_of, summarise
from trussopt.report.convergence import convergence_figure
from trussopt.report.drawings import RATIO_BANDS, ratio_bands, truss_figures
from trussopt.report.page import Page
from trussopt.report.svg import Figure
from trussopt.report.table import Ratio, Table, show
from trussopt.report.view import TURN, View, upright
from trussopt.results.design_result import DesignResult
from trussopt.results.truss_analysis import TrussAnalysis

_MOST_ROWS, _NOTEBOOK_ROWS = 300, 40


@cache
def _templates() -> jinja2.Environment:
    folder = Path(__file__).parent / "templates"
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(folder),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"show": show, "printable": printable}
    environment.tests["failing"] = lambda cell: isinstance(cell, Ratio) and cell > FEASIBLE_RATIO
    return environment


def figures_of(result: Result) -> list[Figure]:
    """Every drawing that applies to a result."""
    analysis = analysis_of(result)
    figures = truss_figures(analysis) if isinstance(analysis, TrussAnalysis) else []
    progress = convergence_figure(result) if isinstance(result, DesignResult) else None
    return [*figures, progress] if progress else figures


def report_html(
    result: Result, summary: Summary, details: Sequence[Table], figures: Sequence[Figure]
) -> str:
    """The whole report."""

    def shortened(tables: Sequence[Table]) -> list[Table]:
        return [table.head(_MOST_ROWS, f"{table.name}.csv has them all.") for table in tables]

    return (
        _templates()
        .get_template("report.html")
        .render(
            summary=summary,
            description=getattr(analysis_of(result).model, "description", ""),
            warnings=result.warnings,
            tables=shortened(summary.tables),
            details=shortened(details),
            figures=figures,
            scene=_scene(result),
        )
    )


def page_html(page: Page, figures: Sequence[Figure], is_whole: bool = True) -> str:
    """A study's page, or the fragment of it that a notebook shows."""
    template = _templates().get_template("study.html" if is_whole else "study_body.html")
    return template.render(page=page, figures=figures)


def notebook_html(result: Result) -> str:
    """The verdict, the design and one drawing, with no script."""
    summary, figures = summarise(result), figures_of(result)
    tables = [
        table.head(_NOTEBOOK_ROWS, "the result's DataFrames have them all.")
        for table in summary.tables
    ]
    chosen = [figure for figure in figures if figure.name == "ratios"] or figures[:1]
    template = _templates().get_template("notebook.html")
    return template.render(summary=summary, warnings=result.warnings, tables=tables, figures=chosen)


def _scene(result: Result) -> dict[str, Any] | None:
    """What the turning view draws: numbers only, with the truss inside a unit sphere."""
    analysis = analysis_of(result)
    if not isinstance(analysis, TrussAnalysis) or analysis.model.dimensions == 2:
        return None
    truss, view, bands = analysis.model, View(analysis.model), ratio_bands(analysis)
    points = truss.nodes.coordinates @ upright(truss).T
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    return {
        "points": (points / np.linalg.norm(points, axis=1).max()).round(4).tolist(),
        "supports": analysis.supported_nodes,
        "bands": [
            {
                "colour": pen.colour,
                "width": pen.width * view.stroke,
                "ends": truss.members.ends[bands == band].ravel().tolist(),
            }
            for band, (_, pen) in enumerate(RATIO_BANDS)
        ],
        "turn": float(TURN),
        "tilt": float(view.tilt),
    }
