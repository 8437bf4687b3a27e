"""Several seeds under one clock."""

import math
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

from trussopt.problems.evaluator import Evaluator
from trussopt.problems.problem import Problem
from trussopt.runs.interrupts import deferred_interrupt
from trussopt.runs.single import Plan, Run, run_once

_PROGRESS_SECONDS = 0.1


class Progress(NamedTuple):
    """How far the work has got. `done` counts runs, and may be fractional."""

    done: float
    total: int
    best: float


def run_seeds(
    problem: Problem,
    plan: Plan,
    seeds: Sequence[int],
    time_limit: float | None,
    progress: Callable[[Progress], None] | None,
) -> tuple[list[Run], str | None]:
    """The runs made, and why they stopped early: "time limit", "interrupt" or None."""
    runs: list[Run] = []
    deadline, next_report = time.monotonic() + (time_limit or math.inf), 0.0
    expected = plan.max_analyses or plan.settings.agents * plan.settings.iterations

    def should_stop(evaluator: Evaluator) -> bool:
        nonlocal next_report
        now = time.monotonic()
        if progress and now > next_report:
            next_report = now + _PROGRESS_SECONDS
            best = min([evaluator.best_objective, *(run.objective for run in runs if run.feasible)])
            progress(Progress(len(runs) + min(evaluator.analyses / expected, 1), len(seeds), best))
        return now > deadline or interrupt.is_set()

    with deferred_interrupt() as interrupt:
        for seed in seeds:
            runs.append(run_once(problem, plan, seed, should_stop))
            if interrupt.is_set():
                return runs, "interrupt"
            if time.monotonic() > deadline and (len(runs) < len(seeds) or not runs[-1].complete):
                return runs, "time limit"
    return runs, None
