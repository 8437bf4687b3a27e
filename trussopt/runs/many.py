"""Many runs under one clock, here or on several cores."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from threadpoolctl import threadpool_limits

from trussopt import limits
from trussopt.problems.evaluator import Evaluator
from trussopt.runs.interrupts import deferred_interrupt
from trussopt.runs.pool import run_in_pool
from trussopt.runs.single import Run
from trussopt.runs.tasks import Task
from trussopt.search.settings import require_between, require_whole

_PROGRESS_SECONDS = 0.1


class Progress(NamedTuple):
    """How far the work has got, out of `total`, and a few words on where it stands."""

    done: float
    total: float
    remark: str


@dataclass(frozen=True)
class Execution:
    """Where and for how long runs are made. None of it changes a run that finishes."""

    jobs: int = 1
    time_limit: float | None = None
    progress: Callable[[Progress], None] | None = None

    def __post_init__(self) -> None:
        if self.jobs != -1:
            require_whole("jobs", self.jobs, 1, limits.JOBS)
        if self.time_limit is not None:
            require_between("time_limit", self.time_limit, 1e-9)


class Finished(NamedTuple):
    """Each task's run, or None if it never began; and why the work stopped early, if it did."""

    runs: list[Run | None]
    stopped: str | None


def seeds_from(seed: int, runs: int) -> range:
    """Consecutive seeds."""
    require_whole("runs", runs, 1, limits.RUNS)
    require_whole("seed", seed, 0)
    return range(seed, seed + runs)


def run_tasks(tasks: Sequence[Task], execution: Execution) -> Finished:
    """Make runs until all are done, the time is up or the user interrupts."""
    with deferred_interrupt() as interrupt, threadpool_limits(1):
        batch = _Batch(tasks, execution, interrupt.is_set)
        try:
            batch.run()
        except Exception:
            # A worker that Ctrl-C caught while it was starting takes its pool down with it.
            if not interrupt.is_set():
                raise
        if interrupt.is_set() and not any(batch.runs):
            raise KeyboardInterrupt
        is_complete = all(run and run.complete for run in batch.runs)
        stopped = "interrupt" if interrupt.is_set() else None if is_complete else "time limit"
    return Finished(batch.runs, stopped)


class _Batch:
    """The runs made so far, the clock, and the progress report."""

    def __init__(
        self, tasks: Sequence[Task], execution: Execution, is_interrupted: Callable[[], bool]
    ) -> None:
        self.runs: list[Run | None] = [None] * len(tasks)
        self._tasks, self._execution, self._is_interrupted = tasks, execution, is_interrupted
        self._deadline = time.monotonic() + (execution.time_limit or math.inf)
        self._has_one_model = len({task.subject for task in tasks}) == 1
        self._done, self._best, self._next_report = 0, math.inf, 0.0

    def run(self) -> None:
        """Make the runs."""
        if self._execution.jobs != 1 and len(self._tasks) > 1:
            ended = run_in_pool(self._tasks, self._execution.jobs, self._should_stop)
        else:
            ended = self._run_here()
        for position, run in ended:
            self.runs[position], self._done = run, self._done + 1
            self._best = min(self._best, run.objective if run.feasible else math.inf)
            self._report(0, math.inf)

    def _run_here(self) -> Iterator[tuple[int, Run]]:
        for position, task in enumerate(self._tasks):
            if position and self._should_stop():
                return
            yield position, task.perform(self._watch)

    def _should_stop(self) -> bool:
        return time.monotonic() > self._deadline or self._is_interrupted()

    def _watch(self, evaluator: Evaluator) -> bool:
        if self._execution.progress and time.monotonic() > self._next_report:
            fraction = max(evaluator.progress, evaluator.analyses / evaluator.budget)
            self._report(fraction, evaluator.best_objective)
        return self._should_stop()

    def _report(self, fraction: float, best: float) -> None:
        self._next_report, best = time.monotonic() + _PROGRESS_SECONDS, min(best, self._best)
        remark = f"best {best:.8g}" if self._has_one_model and best < math.inf else ""
        if self._execution.progress:
            self._execution.progress(Progress(self._done + fraction, len(self._tasks), remark))
