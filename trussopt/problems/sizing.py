"""A truss as a guided search sees it: forces, capacities and exact slopes, all counted."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from trussopt.analysis.factorization import SingularError
from trussopt.analysis.modes import Modes
from trussopt.analysis.population import BlockSolver
from trussopt.analysis.sensitivities import sensitivities
from trussopt.analysis.statics import Solution
from trussopt.arrays import Floats, Integers
from trussopt.problems.assessment import Assessor
from trussopt.problems.choices import Choices
from trussopt.problems.evaluator import SEARCH_RATIO, Evaluator
from trussopt.problems.rows import Rows

Unsolvable = SingularError
"""Raised, once it is counted, for a design whose stiffnesses differ beyond double precision."""


@dataclass(frozen=True, eq=False)
class Point:
    """An analysed design. `demands`, `limits` and `ratios` have one entry per row."""

    design: Floats
    weight: float
    demands: Floats
    limits: Floats
    ratios: Floats
    max_ratio: float
    solution: Solution
    modes: Modes

    @property
    def feasible(self) -> bool:
        """Whether it meets every limit."""
        return self.max_ratio <= SEARCH_RATIO

    @cached_property
    def rank(self) -> tuple[float, float]:
        """Sorts feasible designs first, lightest first; then the others, closest first."""
        return (0.0 if self.feasible else self.max_ratio, self.weight)

    def __lt__(self, other: "Point") -> bool:
        return self.rank < other.rank


class Linear(NamedTuple):
    """Some rows x variables: how each demand changes with log area, and with mass per length."""

    rows: Integers
    by_area: Floats
    by_mass: Floats


class Sizing:
    """Analyses one design at a time, keeping what its factorisation can still tell."""

    def __init__(
        self,
        assessor: Assessor,
        choices: Choices,
        weights: Floats,
        support_ratio: float,
        solver: BlockSolver,
    ) -> None:
        self.assessor, self.group_weights, self.support_ratio = assessor, weights, support_ratio
        self.choices, self.space, self.rows = choices, choices.space, Rows(assessor)
        self.bars = assessor.bars
        self.weights = weights[choices.groups]
        """The objective per unit of mass per length, for each variable."""
        self.variable_of = choices.tables.variables
        """The variable that sizes each group; -1 for a fixed group."""
        self.is_batched = solver.is_compiled
        self.work = solver.work + 20.0 * len(self.rows)
        """About how many multiplications an analysis takes."""
        self.unknowns = len(assessor.structure.free)

    def analyse(self, evaluator: Evaluator, design: Floats) -> Point:
        """Solve one design, and count it."""
        evaluator.allowance(1)
        design, rows = self.space.nearest(design), self.rows
        areas, masses, capacities = (part[..., 0] for part in self.choices.properties(design[None]))
        weight = float(self.group_weights @ masses)
        try:
            solution, modes = self.assessor.solve(areas, masses, rows.mode_count)
        except SingularError:
            evaluator.record(design[None], np.array([weight]), np.array([[np.inf]]))
            raise
        responses = np.hstack([solution.forces, solution.free_displacements])
        static = rows.signs * responses[rows.combinations, rows.responses]
        demands = np.concatenate([static, modes.flexibilities[rows.modes]])
        member_limits = capacities[rows.sides[: rows.member_count], rows.kinds]
        limits = np.concatenate([member_limits, rows.allowed])
        ratios = demands / limits
        of_modes = np.sqrt(ratios[rows.static_count :].max(initial=0))
        largest = float(max(ratios[: rows.static_count].max(initial=self.support_ratio), of_modes))
        evaluator.record(design[None], np.array([weight]), np.array([[largest]]))
        return Point(design, weight, demands, limits, ratios, largest, solution, modes)

    def linearise(self, evaluator: Evaluator, point: Point, chosen: Integers) -> Linear:
        """The exact slopes of some rows, given in rising order. This counts as one gradient."""
        evaluator.gradients += 1
        rows, vibration = self.rows, self.assessor.vibration
        static = chosen[chosen < rows.static_count]
        slopes = np.zeros((2, len(chosen), len(self.variable_of)))
        if len(static):
            found = sensitivities(point.solution, rows.combinations[static], rows.responses[static])
            slopes[:, : len(static)] = rows.signs[static, None] * np.array(found)
        if vibration is not None:
            modes = rows.modes[chosen[len(static) :] - rows.static_count]
            of_modes = vibration.sensitivities(point.modes, point.solution.areas)
            slopes[:, len(static) :] = np.array(of_modes)[:, modes]
        by_area, by_mass = slopes[:, :, self.choices.groups]
        return Linear(chosen, by_area, by_mass)

    def envelope(self, point: Point) -> Floats:
        """Tension and compression x kinds: the largest force in any member and combination."""
        count, largest = self.rows.member_count, np.zeros((2, len(self.bars)))
        np.maximum.at(largest, (self.rows.sides[:count], self.rows.kinds), point.demands[:count])
        return largest

    def utilisations(self, envelope: Floats, variable: int) -> Floats:
        """The ratio that each of a discrete variable's sections would have, at these forces."""
        group = self.choices.groups[variable]
        forces = envelope[:, self.bars.rows_of(group), None]
        return (forces / self.choices.capacity_tables[group]).max(axis=(0, 1), initial=0)

    def needed_areas(self, envelope: Floats) -> Floats:
        """For each continuous variable, the least area in its range that carries these forces."""
        space = self.space
        areas = np.where(space.discrete, 0.0, space.lower)
        # Capacity grows at least in proportion to area, so a ratio r bounds the area from above.
        high = np.where(space.discrete, 0.0, areas * np.maximum(self._ratios(envelope, areas), 1))
        if not self.choices.is_curved:
            return np.minimum(high, space.upper)
        for _ in range(50):
            middle = np.sqrt(areas * high)
            passes = self._ratios(envelope, middle) <= 1
            areas, high = np.where(passes, areas, middle), np.where(passes, middle, high)
        return np.minimum(high, space.upper)

    def _ratios(self, envelope: Floats, design: Floats) -> Floats:
        by_kind = (envelope / self.choices.properties(design[None]).capacities[..., 0]).max(axis=0)
        by_group = np.zeros(len(self.variable_of))
        np.maximum.at(by_group, self.bars.group, by_kind)
        return by_group[self.choices.groups]

    def ratio_slopes(self, point: Point, linear: Linear) -> Floats:
        """Rows x variables: how each ratio changes with the log of a continuous area."""
        rows, chosen, groups = self.rows, linear.rows, self.choices.groups
        masses = point.solution.line_masses[groups]
        slopes = (linear.by_area + linear.by_mass * masses) / point.limits[chosen, None]
        members = chosen[chosen < rows.member_count]
        own = self.variable_of[rows.owners[members]]
        growth = point.ratios[members] * self._capacity_slopes(point.design, members)
        slopes[np.flatnonzero(own >= 0), own[own >= 0]] -= growth[own >= 0]
        return slopes

    def _capacity_slopes(self, design: Floats, members: Integers) -> Floats | float:
        if not self.choices.is_curved:
            return 1.0
        step = np.where(self.space.discrete, 1.0, np.exp(1e-6))
        capacities = self.choices.properties(np.array([design / step, design * step])).capacities
        below, above = capacities[self.rows.sides[members], self.rows.kinds[members]].T
        return np.log(above / below) / 2e-6
