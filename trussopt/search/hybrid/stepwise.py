"""Descent through a catalog: model each row as a sum of one term per group, and search that.

A force is taken as linear in log A, a displacement or a mode's flexibility as linear in 1 / A,
and each as linear in mass. A capacity is looked up exactly.
"""

import numpy as np

from trussopt.arrays import Floats
from trussopt.problems.rows import Watch
from trussopt.problems.sizing import Linear, Point
from trussopt.search.hybrid.guide import Guide
from trussopt.search.hybrid.smooth import smooth_descent
from trussopt.search.hybrid.tabu import Separable, tabu_search
from trussopt.search.hybrid.windows import windows

_WIDEST, _NARROWEST = 1.2, 0.15
_PATIENCE = 6
_ROUNDING = 1e-6
"""The model is in single precision, and a design exactly at its limit must not be lost."""
_COARSENESS = 0.01
"""What a window of continuous areas may overstate the weight by."""
_WORTH_TRYING = 0.005
"""The model errs, so a lighter design that it finds this far over its limits may well pass."""
_MOST_TABU_WORK = 2e9


class Stepwise:
    """Descents that share one memory, so that no set of sections is analysed twice."""

    def __init__(self, guide: Guide) -> None:
        self._guide = guide
        space = guide.space
        self._is_mixed = not space.discrete.all()
        self._multipliers = guide.generator.integers(2**40, size=len(space)) * space.discrete
        self._seen: set[int] = set()

    def descend(self, point: Point) -> Point:
        """The best design met on the way down from this one."""
        guide, reach, idle = self._guide, _WIDEST, 0
        watch = Watch(guide.sizing.rows, len(guide.space))
        best = point = self._settle(point)
        promise = np.inf
        while idle < _PATIENCE and not guide.is_spent:
            watch.note(point.ratios)
            design = self._propose(point, watch, reach, best.weight if best.feasible else np.inf)
            if design is None and point is best:
                break
            point = best if design is None else self._settle(guide.analyse(design))
            scaled = point.weight * max(point.max_ratio, 1) ** 2
            if point < best or scaled < promise * (1 - 1e-3):
                best, promise = min(best, point), min(promise, scaled)
                idle = 0
            else:
                idle, reach = idle + 1, max(reach / 2, _NARROWEST)
        return best

    def _settle(self, point: Point) -> Point:
        self._seen.add(self._key(point.design))
        return smooth_descent(self._guide, point) if self._is_mixed else point

    def _key(self, design: Floats) -> int:
        return int(self._multipliers @ design.astype(np.intp))

    def _propose(self, point: Point, watch: Watch, reach: float, cutoff: float) -> Floats | None:
        """The model's best new design that is lighter than `cutoff`, if it has one."""
        guide = self._guide
        values = windows(guide, point, reach, must_pass=not watch.is_coupled)
        model = self._model(point, guide.linearise(point, watch.choose(point.ratios)), values)
        steps = int(min(400 + 10 * len(values), _MOST_TABU_WORK / (model.terms.size + 1) + 1))
        tenures = guide.generator.integers(2, 6 + len(values) // 2, steps)
        seen = np.sort(np.fromiter(self._seen, np.intp)) - self._key(point.design)
        limit = min(cutoff / point.weight - 1 + _COARSENESS * self._is_mixed - 1e-12, 1e20)
        options, violation = tabu_search(model, limit, seen, tenures, 1 / len(values))
        guide.effort += (
            1e-4 * len(values) + steps * len(model.weights) * (len(model.rows) + 50) / 1e10
        )
        if violation > (_WORTH_TRYING if cutoff < np.inf else 1e20):
            return None
        return np.concatenate(values)[options]

    def _model(self, point: Point, linear: Linear, values: list[Floats]) -> Separable:
        sizing, chosen = self._guide.sizing, linear.rows
        starts = np.cumsum([0, *map(len, values)])
        variables = np.repeat(np.arange(len(values)), np.diff(starts))
        groups, flat = sizing.choices.groups[variables], np.concatenate(values)
        options = [sizing.choices.options(*each) for each in enumerate(values)]
        growth = np.concatenate([each.areas for each in options]) / point.solution.areas[groups]
        added = np.concatenate([each.line_masses for each in options])
        added -= point.solution.line_masses[groups]
        is_force = chosen < sizing.rows.member_count
        shapes = np.where(is_force, np.log(growth)[:, None], 1 - 1 / growth[:, None])
        terms = shapes * linear.by_area.T[variables] + added[:, None] * linear.by_mass.T[variables]
        members = chosen[is_force]
        owners = sizing.variable_of[sizing.rows.owners[members]]
        for variable, (_, _, capacities) in enumerate(options):
            own = np.flatnonzero(owners == variable)
            first = sizing.bars.rows_of(sizing.choices.groups[variable]).start
            rows = members[own]
            gained = capacities[sizing.rows.sides[rows], sizing.rows.kinds[rows] - first].T
            terms[starts[variable] : starts[variable + 1], own] -= gained - point.limits[rows]
        scales = np.maximum(point.limits[chosen], np.abs(point.demands[chosen]))
        excess = (point.demands[chosen] - point.limits[chosen]) / scales
        weights = sizing.weights[variables] * added / point.weight
        return Separable(
            starts=starts,
            present=np.flatnonzero(flat == point.design[variables]),
            weights=weights,
            terms=np.ascontiguousarray(np.clip(terms / scales, -1e3, 1e3), dtype=np.float32),
            rows=excess - _ROUNDING,
            keys=self._multipliers[variables] * (flat - point.design[variables]).astype(np.intp),
        )
