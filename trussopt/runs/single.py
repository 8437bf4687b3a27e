"""One seeded run of one algorithm on one problem."""

import math
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from trussopt import limits
from trussopt.errors import InputError
from trussopt.problems.evaluator import Evaluator, Found, StopSearch
from trussopt.problems.problem import FEASIBLE_RATIO, Problem
from trussopt.search.algorithms import find_algorithm
from trussopt.search.settings import Settings

SAME_OBJECTIVE = 1e-6
"""`analyses_to_best` counts up to the first design this close, relatively, to the final one."""


@dataclass(frozen=True)
class Plan:
    """Everything that fixes a run, except the problem and the seed."""

    algorithm: str
    settings: Settings
    max_analyses: int | None = None


@dataclass(frozen=True)
class Run:
    """What a run found. If it is not `feasible`, the design is the closest that it met."""

    seed: int
    feasible: bool
    objective: float
    max_ratio: float
    design: Mapping[str, Any]
    analyses: int
    analyses_to_best: int | None
    gradients: int
    history: tuple[tuple[int, float], ...] = field(repr=False)
    """The count of analyses and the objective at each improvement among feasible designs."""
    seconds: float = field(compare=False)
    complete: bool
    """False if the clock or the user cut the run short."""

    @property
    def rank(self) -> tuple[bool, float, float]:
        """Sorts feasible runs first, lightest first; then the others, closest first."""
        return (not self.feasible, 0 if self.feasible else self.max_ratio, self.objective)


def run_once(
    problem: Problem,
    plan: Plan,
    seed: int,
    should_stop: Callable[[Evaluator], bool] = lambda _: False,
) -> Run:
    """Search, then re-analyse what the search found."""
    values = plan.settings.agents * len(problem.space)
    limits.require_at_most(values, limits.POPULATION_VALUES, "agents x variables", "agents")
    search, start = find_algorithm(plan.algorithm), time.perf_counter()
    evaluator = Evaluator(problem, plan.max_analyses or math.inf, should_stop)
    with suppress(StopSearch):
        if len(problem.space):
            search(evaluator, plan.settings, np.random.default_rng(seed))
        else:
            evaluator(np.zeros((1, 0)))
    found, max_ratio = _confirmed(evaluator)
    feasible = max_ratio <= FEASIBLE_RATIO
    history = tuple(step for step in evaluator.history if step[0] <= found.analyses)
    return Run(
        seed=seed,
        feasible=feasible,
        objective=float(found.objective),
        max_ratio=max_ratio,
        design=problem.describe(found.design),
        analyses=evaluator.analyses,
        analyses_to_best=_analyses_to_best(history, found) if feasible else None,
        gradients=evaluator.gradients,
        history=history if feasible else (),
        seconds=time.perf_counter() - start,
        complete=not evaluator.was_stopped,
    )


def _confirmed(evaluator: Evaluator) -> tuple[Found, float]:
    """The best design that a fresh analysis agrees is feasible; failing that, the closest."""
    candidates = [*reversed(evaluator.latest_improvements), *filter(None, [evaluator.closest])]
    if not candidates:
        raise InputError("the algorithm analysed no design", "Make it call the evaluator.")
    checked = []
    for found in candidates:
        checked.append((found, evaluator.problem.recheck(found.design)))
        if checked[-1][1] <= FEASIBLE_RATIO:
            return checked[-1]
    return min(checked, key=lambda pair: pair[1])


def _analyses_to_best(history: tuple[tuple[int, float], ...], found: Found) -> int:
    goal = found.objective + SAME_OBJECTIVE * abs(found.objective)
    return next((count for count, objective in history if objective <= goal), found.analyses)
