"""A statically determinate truss, whose forces do not depend on stiffness.

Forces are linear in the groups' masses, so strength is exact in a mixed-integer program. A
displacement is a sum of force / area. Self-weight makes that a product of two groups' sizes,
which is bounded from below by a row that is exact at one design. Rows are added at each of the
program's solutions until one is feasible.
"""

import time
from collections.abc import Iterator

import numpy as np
import scipy
from scipy import sparse

from trussopt.arrays import Booleans, Floats
from trussopt.problems.evaluator import Bound, Evaluator
from trussopt.problems.problem import FEASIBLE_RATIO
from trussopt.problems.sizing import Point, Sizing
from trussopt.proof.bound import cutoff_for, evident_fault, group_fault
from trussopt.proof.options import design_of, gather

_ROUNDS = 60
_ROWS_A_ROUND = 4
_OFFSETS = np.concatenate([np.geomspace(1e-7, 1e-3, 5), np.geomspace(1.5e-3, 40, 40)])
"""In log area: where a continuous group's grid lies, on each side of the best design."""
_MOST_TERMS = 5e6
_SCALE = 1e3
"""HiGHS has absolute tolerances near 1e-6, so rows and weights are given to it in thousandths."""


def is_determinate(sizing: Sizing) -> bool:
    """Whether a stable truss has no member to spare, and is small enough for the program."""
    members, groups = len(sizing.assessor.kinds), len(sizing.variable_of)
    return members == sizing.unknowns and len(sizing.rows) * groups <= _MOST_TERMS


def bound_determinate(
    evaluator: Evaluator, sizing: Sizing, best: Point, nodes: int | None, seconds: float
) -> Bound:
    """Solve exactly, within these limits. The evaluator sees and keeps any lighter design."""
    if fault := evident_fault(sizing):
        return Bound(np.inf, fault)
    deadline, program = time.monotonic() + seconds, _Program(sizing, best)
    cutoff, point = cutoff_for(sizing, best.weight) if best.feasible else np.inf, best
    if (group := program.filter(cutoff)) is not None:
        return Bound(cutoff, group_fault(sizing, group))
    bound = float(program.options.least(program.options.weights, program.live).sum())
    for _ in range(_ROUNDS):
        if not program.add_rows(point) and point is not best:
            break
        value, shares, is_solved = program.solve(cutoff, nodes, deadline - time.monotonic())
        bound = max(bound, value)
        if shares is None:
            break
        point = sizing.analyse(evaluator, design_of(sizing, program.options, shares))
        cutoff = min(cutoff, cutoff_for(sizing, point.weight) if point.feasible else np.inf)
        if bound >= cutoff or not is_solved:
            break
    return Bound(min(bound, cutoff), program.fault)


class _Program:
    """One variable per option: its share of its group, which is 0 or 1 for a section."""

    def __init__(self, sizing: Sizing, best: Point) -> None:
        self._sizing, space, structure = sizing, sizing.space, best.solution.structure
        offsets = np.exp([*-_OFFSETS, 0, *_OFFSETS])
        grids = {
            at: np.unique(np.clip(best.design[at] * offsets, space.lower[at], space.upper[at]))
            for at in np.flatnonzero(~space.discrete).tolist()
        }
        self.options = gather(sizing, grids)
        self.live: Booleans = np.ones(len(self.options.areas), dtype=bool)
        self._is_listed = sizing.choices.tables.continuous[self.options.groups] == 0
        stiffnesses = (structure.rigidities * best.solution.areas[structure.groups])[:, None]
        moved = (best.solution.solve(loads.toarray()) for loads in structure.weight_loads)
        self._by_mass = np.array([stiffnesses * (structure.compatibility @ each) for each in moved])
        """Combinations x members x groups: force per unit of mass per length."""
        self._weight, self._best = best.weight, best
        self._rows: list[sparse.csr_array] = []
        self._limits: list[float] = []
        self._strength_rows: set[int] = set()
        self.fault = "the members' strength cannot be met under their own weight"

    def filter(self, cutoff: float) -> int | None:
        """Drop the options that are too weak or too heavy. Returns a group left with none."""
        options, counts = self.options, None
        while counts is None or self.live.sum() < counts.sum():
            counts = np.bincount(options.groups, self.live)
            self.live &= self._strong_enough()
            if not (left := np.bincount(options.groups, self.live)).all():
                return int(left.argmin())
            self.live &= options.light_enough(self.live, cutoff) | ~self._is_listed
            if not (left := np.bincount(options.groups, self.live)).all():
                return int(left.argmin())
        return None

    def _strong_enough(self) -> Booleans:
        options, rows, bars, best = self.options, self._sizing.rows, self._sizing.bars, self._best
        count, strong = rows.member_count, np.ones(len(self.live), dtype=bool)
        if count == 0:
            return strong
        slopes = (
            rows.signs[:count, None]
            * self._by_mass[rows.combinations[:count], rows.responses[:count]]
        )
        ends = (end(options.masses, self.live) for end in (options.least, options.most))
        changes = np.minimum(*(slopes * (end - best.solution.line_masses) for end in ends))
        certain = np.zeros((2, len(bars)))
        least = (
            best.demands[:count] + changes.sum(axis=1) - 1e-11 * np.abs(best.demands[:count]).max()
        )
        np.maximum.at(certain, (rows.sides[:count], rows.kinds), least)
        for kind, group in enumerate(bars.group.tolist()):
            capacities = options.capacities[:, slice(*options.kind_starts[kind : kind + 2])]
            passes = (capacities >= certain[:, kind, None]).all(axis=0)
            strong[slice(*options.starts[group : group + 2])] &= passes
        # A continuous group's least area lies inside a cell, which must keep all its corners.
        for _ in range(2):
            strong[:-1] |= strong[1:] & ~self._is_listed[1:] & (np.diff(options.groups) == 0)
        return strong

    def add_rows(self, point: Point) -> bool:
        """Add the rows that a design breaks or nearly breaks. Returns whether that shuts it out."""
        rows, before = self._sizing.rows, len(self._rows)
        ratios = point.ratios[: rows.static_count]
        for row in np.flatnonzero(ratios[: rows.member_count] > 0.97).tolist():
            if row not in self._strength_rows:
                self._strength_rows.add(row)
                self._add(*self._strength_row(point, row))
        worst = rows.member_count + np.argsort(-ratios[rows.member_count :])
        _, distinct = np.unique(-ratios[worst].round(9), return_index=True)
        for row in worst[distinct[: _ROWS_A_ROUND + len(self._sizing.space) // 8]].tolist():
            if ratios[row] > (0.9 if point is self._best else 1):
                for terms, limit in self._displacement_rows(point, row):
                    self._add(terms, limit)
                self.fault = "the displacement limits cannot be met"
        if self._is_listed.all() and not point.feasible:
            # The solver's tolerance, or a frequency limit, might otherwise let it back in.
            chosen = self.options.starts[:-1].copy()
            chosen[self._sizing.choices.groups] += point.design.astype(np.intp)
            self._add(np.isin(np.arange(len(self.live)), chosen).astype(float), len(chosen) - 1)
        return (
            len(self._rows) > before
            and not point.feasible
            and (self._is_listed.all() or ratios.max(initial=0) > 1 + 1e-8)
        )

    def _add(self, terms: Floats, limit: float) -> None:
        self._rows.append(sparse.csr_array(terms[None, self.live]))
        self._limits.append(limit)

    def _strength_row(self, point: Point, row: int) -> tuple[Floats, float]:
        options, rows = self.options, self._sizing.rows
        slopes = rows.signs[row] * self._by_mass[rows.combinations[row], rows.responses[row]]
        terms = slopes[options.groups] * (
            options.masses - point.solution.line_masses[options.groups]
        )
        own = slice(*options.starts[rows.owners[row] :][:2])
        terms[own] -= options.capacities[
            rows.sides[row], slice(*options.kind_starts[rows.kinds[row] :][:2])
        ]
        return terms / point.demands[row], -1.0

    def _displacement_rows(self, point: Point, row: int) -> Iterator[tuple[Floats, float]]:
        """With x and y the relative changes in 1 / A and in mass, w x y >= -|w| (x² + y²) / 2."""
        options, rows, solution = self.options, self._sizing.rows, point.solution
        structure, combination = solution.structure, rows.combinations[row]
        unit = rows.signs[row] * structure.gauges[[rows.responses[row]]].toarray().T
        stretches = (structure.compatibility @ solution.solve(unit))[:, 0] / point.limits[row]
        by_area = structure.membership @ (stretches * solution.forces[combination])
        products = structure.membership @ (stretches[:, None] * self._by_mass[combination])
        products = products * solution.line_masses
        groups = options.groups
        x = options.reciprocals * solution.areas[groups] - 1
        y = options.masses / solution.line_masses[groups] - 1
        squares = (
            np.abs(products).sum(axis=1)[groups] * x**2
            + np.abs(products).sum(axis=0)[groups] * y**2
        )
        terms = by_area[groups] * x + products.sum(axis=0)[groups] * y
        yield terms - squares / 2, FEASIBLE_RATIO - point.ratios[row]
        if products.any():
            # Far from this design the squares overstate the product, and y's range does better.
            reach = np.abs(products) @ options.most(np.abs(y), self.live)
            yield terms - np.abs(x) * reach[groups], FEASIBLE_RATIO - point.ratios[row]

    def solve(
        self, cutoff: float, nodes: int | None, seconds: float
    ) -> tuple[float, Floats | None, bool]:
        """A bound on the weight, the best shares found, and whether they are optimal."""
        options, live = self.options, np.flatnonzero(self.live)
        weights = options.weights[live] / self._weight
        one_each = sparse.csr_array(
            (np.ones(len(live)), (options.groups[live], np.arange(len(live))))
        )
        rows = sparse.vstack([*self._rows, sparse.csr_array(weights[None])])
        limits = np.array([*self._limits, cutoff / self._weight])
        found = scipy.optimize.milp(
            _SCALE * weights,
            integrality=self._is_listed[live],
            bounds=(0, 1),
            constraints=[
                (one_each, 1, 1),
                (_SCALE * rows, -np.inf, _SCALE * limits),
            ],
            options={"mip_rel_gap": 1e-7, "time_limit": max(seconds, 0.01), "node_limit": nodes},
        )
        if found.status == 2:
            return np.inf, None, True
        value = (
            found.fun
            if found.status == 0 and not self._is_listed[live].any()
            else found.mip_dual_bound
        )
        shares = (
            None if found.x is None else np.bincount(live, found.x, len(self.live)).astype(float)
        )
        return (value or 0) * self._weight / _SCALE, shares, found.status == 0
