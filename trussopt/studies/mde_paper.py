"""The MDE-WOA paper's tables, with the settings that it states."""

from functools import partial
from typing import Any

from trussopt.studies.design_tables import DesignTable
from trussopt.studies.experiments import Study, experiment
from trussopt.studies.function_tables import (
    Entrant,
    FunctionTable,
    Measures,
    OurTable,
    significance,
    spread,
    threshold_reached,
)
from trussopt.studies.woa_paper import SUCCESS, entrants

_SIZE = {"agents": 60, "iterations": 1000}
_SETTINGS = "60 agents and 1,000 iterations."


def _variant(beside: str, label: str, **settings: Any) -> Entrant:
    return Entrant(beside, label, partial(experiment, algorithm="mde-woa", **settings))


def _scalar(beside: str, **settings: Any) -> Entrant:
    return _variant(beside, "mde-woa, scalar", coefficients="scalar", **_SIZE, **settings)


_ENTRANTS = [
    _scalar("MDE-WOA"),
    _variant("MDE-WOA", "mde-woa", **_SIZE),
    *entrants(("WOA", "woa-scalar"), ("WOA", "woa"), ("DE", "de"), ("PSO", "pso"), **_SIZE),
]


def _functions(number: int, title: str, measures: Measures, remark: str) -> Study:
    title = f"MDE-WOA Table {number}: {title}"
    return FunctionTable(title, _ENTRANTS, f"{_SETTINGS} {remark}", measures, f"mde-table{number}")


def _designs(number: int, title: str, model: str) -> Study:
    ours = {
        "Ours: mde-woa": experiment(model, "mde-woa"),
        "Ours: woa": experiment(model, "woa", penalty="static"),
    }
    remark = "Our runs have 30 agents, 500 iterations and a static penalty."
    return DesignTable(f"MDE-WOA Table {number}: {title}", model, ours, remark)


STUDIES: dict[str, Study] = {
    "mde-table3": FunctionTable(
        "MDE-WOA Table 3: the lifespan S",
        [
            *entrants(("WOA", "woa-scalar"), **_SIZE),
            *(_scalar(f"S = {lifespan}", lifespan=lifespan) for lifespan in range(70, 131, 10)),
        ],
        f"{_SETTINGS} The published WOA figures are those of scalar coefficients, so our runs "
        f"have them too. {SUCCESS}",
        spread,
        "mde-table3",
    ),
    "mde-table4": _functions(4, "best and worst", spread, SUCCESS),
    "mde-table5": _functions(
        5, "mean and deviation", spread, f"The rest of this table was not legible to us. {SUCCESS}"
    ),
    "mde-table6": _functions(
        6,
        "Wilcoxon rank-sum tests",
        significance,
        "The reference is mde-woa with scalar coefficients. For F1 and F5 we had one published "
        "value for the whole row.",
    ),
    "mde-table7": _functions(
        7,
        "success rates",
        threshold_reached,
        "Published success is in percent. Seconds belong to a machine, so we give the median "
        "count of evaluations over the runs that succeeded, to within a 500th of the run.",
    ),
    "mde-table8": _designs(8, "pressure vessel designs", "pressure-vessel"),
    "mde-table9": _designs(9, "pressure vessel statistics", "pressure-vessel"),
    "mde-table10": _designs(10, "spring designs", "spring"),
    "mde-table11": _designs(11, "spring statistics", "spring"),
    "mde-table12": _designs(12, "welded beam designs", "welded-beam"),
    "mde-table13": _designs(13, "welded beam statistics", "welded-beam"),
    "mde-readings": OurTable(
        "Readings of MDE-WOA, and its ablations",
        ["spring", "welded-beam", "pressure-vessel"],
        [
            _variant("", "mde-woa"),
            _variant("", "--coefficients scalar", coefficients="scalar"),
            _variant("", "--age consecutive", age="consecutive"),
            _variant("", "--old-spiral greedy", old_spiral="greedy"),
            _variant("", "--old-spiral none", old_spiral="none"),
            _variant("", "WOA1", donor="random", leader="synchronous"),
            _variant("", "WOA2", leader="synchronous"),
            _variant("", "WOA3", donor="none"),
        ],
        "30 agents and 500 iterations. The paper's means are 0.012665, 1.7248 and 6067.74. "
        f"{SUCCESS}",
    ),
}
