"""Tables of test functions: a row per function and algorithm."""

import statistics
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from trussopt.report.page import Page
from trussopt.report.table import Cell, Share, Table
from trussopt.results.comparison import Series
from trussopt.studies.experiments import Experiment, Outcomes, Study
from trussopt.studies.sources import printed, published


class Line(NamedTuple):
    """One of our rows: its series, the first of ours for that function, and the paper's cells."""

    series: Series
    first: Series
    paper: Mapping[str, str]


Measures = Callable[[Line], dict[str, Cell]]


def spread(line: Line) -> dict[str, Cell]:
    """The usual statistics."""
    summary = line.series.statistics
    return {
        "Best": summary.best,
        "Mean": summary.mean,
        "Deviation": summary.deviation,
        "Worst": summary.worst,
        "Success": Share(line.series.success_rate()),
        "Analyses to best": line.series.median_analyses_to_best,
    }


def significance(line: Line) -> dict[str, Cell]:
    """The rank-sum test, and which way the difference goes."""
    ours, theirs = line.first.statistics.median, line.series.statistics.median
    p = None if line.series is line.first else line.series.p_value(line.first)
    return {"p": p, "Median": theirs, "Median of the reference": ours}


def threshold_reached(line: Line) -> dict[str, Cell]:
    """How often, and how soon, runs got below the paper's threshold."""
    threshold, runs = float(line.paper["Threshold"]), line.series.runs
    counts = [
        next(count for count, value in run.history if value < threshold)
        for run in runs
        if run.objective < threshold
    ]
    soon = statistics.median(counts) if counts else None
    return {"Success": Share(len(counts) / len(runs)), "Analyses to the threshold": soon}


class Entrant(NamedTuple):
    """One of our algorithms, and the name of the published row that it stands beside."""

    beside: str
    label: str
    experiment: Callable[[str], Experiment]


@dataclass(frozen=True)
class FunctionTable(Study):
    """The paper's rows in its order. Each of ours repeats the row that it stands beside."""

    title: str
    entrants: Sequence[Entrant]
    remark: str
    measures: Measures
    source: str

    def experiments(self) -> Iterable[Experiment]:
        functions = dict.fromkeys(row[0] for row in published(self.source).rows)
        return [entrant.experiment(each) for each in functions for entrant in self.entrants]

    def page(self, name: str, outcomes: Outcomes) -> Page:
        paper, records = published(self.source), []
        for function, algorithm, *figures in paper.rows:
            cells = dict(zip(paper.headers[2:], figures, strict=True))
            record: dict[str, Cell] = {"Function": function.upper(), "Published": algorithm}
            record |= {f"Published {key.lower()}": printed(text) for key, text in cells.items()}
            first = outcomes[self.entrants[0].experiment(function)]
            records += [
                record
                | {"Ours": entrant.label}
                | self.measures(Line(outcomes[entrant.experiment(function)], first, cells))
                for entrant in self.entrants
                if entrant.beside == algorithm
            ] or [record]
        notes = [f"Published columns: {paper.source}.", self.remark]
        return Page(name, self.title, notes, [Table.of(name, "Results", records)])


@dataclass(frozen=True)
class OurTable(Study):
    """Runs of ours that test a claim, with no published counterpart."""

    title: str
    models: Sequence[str]
    entrants: Sequence[Entrant]
    remark: str

    def experiments(self) -> Iterable[Experiment]:
        return [entrant.experiment(model) for model in self.models for entrant in self.entrants]

    def page(self, name: str, outcomes: Outcomes) -> Page:
        records = [
            {"Model": model, "Algorithm": entrant.label, "Median": series.statistics.median}
            | spread(Line(series, series, {}))
            for model in self.models
            for entrant in self.entrants
            for series in [outcomes[entrant.experiment(model)]]
        ]
        return Page(name, self.title, [self.remark], [Table.of(name, "Results", records)])
