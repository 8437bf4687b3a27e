"""`trussopt.design`."""

from collections.abc import Callable
from dataclasses import fields
from typing import Any

from threadpoolctl import threadpool_limits

from trussopt import limits
from trussopt.api.analyzing import analyze
from trussopt.errors import InputError, quote, suggest
from trussopt.model.loading import Source, load
from trussopt.problems.truss import TrussProblem
from trussopt.results.design_result import DesignResult, best_run
from trussopt.runs.many import Progress, run_seeds
from trussopt.runs.single import Plan
from trussopt.search.algorithms import default_penalty
from trussopt.search.settings import Settings, require_between, require_whole


def design(
    model: Source,
    *,
    algorithm: str = "woa",
    runs: int = 1,
    seed: int = 0,
    time_limit: float | None = None,
    max_analyses: int | None = None,
    progress: Callable[[Progress], None] | None = None,
    **settings: Any,
) -> DesignResult:
    """Find the lightest design that meets every limit.

    The runs use seeds `seed` to `seed + runs - 1`. `time_limit` is in seconds, for all runs
    together; like Ctrl-C, it ends the search and keeps the best so far. `settings` are the
    algorithm's: `agents`, `iterations`, `penalty`, `penalty_weight`, `a_start` and `spiral`.
    """
    plan = make_plan(algorithm, max_analyses, settings)
    require_whole("runs", runs, 1, limits.RUNS)
    require_whole("seed", seed, 0)
    if time_limit is not None:
        require_between("time_limit", time_limit, 1e-9)
    loaded = load(model)
    with threadpool_limits(1):
        seeds = range(seed, seed + runs)
        made, stopped = run_seeds(TrussProblem(loaded), plan, seeds, time_limit, progress)
    analysis = analyze(loaded, {"format": 1, "design": best_run(made).design})
    return DesignResult(analysis, plan, tuple(made), stopped)


def make_plan(algorithm: str, max_analyses: int | None, settings: dict[str, Any]) -> Plan:
    """Check an algorithm's options, and fill in its defaults."""
    known = [field.name for field in fields(Settings)]
    for name in settings.keys() - known:
        raise InputError(f"unknown option {quote(name)}", suggest(name, known))
    if max_analyses is not None:
        require_whole("max_analyses", max_analyses, 1)
    given = {name: value for name, value in settings.items() if value is not None}
    given.setdefault("penalty", default_penalty(algorithm))
    return Plan(algorithm, Settings(**given), max_analyses)
