"""Sizing a truss as a problem: sizes in, weight and ratios out."""

from typing import Any, NamedTuple

import numpy as np

from trussopt.analysis.factorization import SingularError
from trussopt.analysis.lanes import LANES
from trussopt.analysis.population import BlockSolver
from trussopt.arrays import Floats, Integers
from trussopt.compiled import compiled
from trussopt.errors import InputError
from trussopt.model.sizes import describe_sizes
from trussopt.model.truss import Truss
from trussopt.model.truss_limits import has_limits
from trussopt.problems.assessment import Assessor
from trussopt.problems.choices import Choices
from trussopt.problems.problem import Problem
from trussopt.problems.sizing import Sizing


class Checks(NamedTuple):
    """Which results are limited, and in which combinations."""

    kinds: Integers
    strength: Integers
    service: Integers
    unknowns: Integers
    allowed: Floats


class TrussProblem(Problem):
    """The objective is the weight in the model's units.

    There is one ratio per member, then one per limited displacement, each the worst over the
    combinations; then one for the supports, if a settlement is limited; then one per mode.
    """

    def __init__(self, truss: Truss) -> None:
        self.truss = truss
        self.assessor = Assessor(truss)
        if not has_limits(truss):
            fix = 'Add "limits", or use analyze to solve it as it is.'
            raise InputError("there are no limits to design for", fix, "limits", truss.source)
        self.structure = self.assessor.structure
        self.choices = Choices(truss, self.assessor.bars)
        self.space = self.choices.space
        self.weights = self.structure.group_lengths / truss.units.mass.size
        """Multiply by each group's mass per length to get the objective."""
        self.solver = BlockSolver(self.structure)
        self.checks = self._checks()
        self._properties = self.choices.blank(LANES)
        self.support_ratio = self._support_ratio()
        self._limit_count = len(self.checks.kinds) + len(self.checks.unknowns)
        self.evaluate(self.space.lower[None][:0])

    def _checks(self) -> Checks:
        allowed = self.truss.limits.displacement.ravel()[self.solver.freedoms]
        limited = np.flatnonzero(np.isfinite(allowed))
        return Checks(
            kinds=self.assessor.kinds,
            strength=np.flatnonzero(self.truss.loading.for_strength),
            service=np.flatnonzero(self.truss.loading.for_service),
            unknowns=limited,
            allowed=allowed[limited],
        )

    def _support_ratio(self) -> float:
        settlements = self.structure.settlements[self.checks.service]
        return float((np.abs(settlements) / self.truss.limits.displacement.ravel()).max(initial=0))

    def evaluate(self, designs: Floats) -> tuple[Floats, Floats]:
        """Weights, and ratios as limits x designs."""
        if len(designs) <= LANES:
            return self._evaluate_block(designs)
        starts = range(0, len(designs), LANES)
        blocks = [self._evaluate_block(designs[start : start + LANES]) for start in starts]
        weights, ratios = zip(*blocks, strict=True)
        return np.concatenate(weights), np.hstack(ratios)

    def _evaluate_block(self, designs: Floats) -> tuple[Floats, Floats]:
        count, properties, solver = len(designs), self._properties, self.solver
        self.choices.fill(np.ascontiguousarray(designs), properties)
        solver.solve(properties.areas, properties.line_masses, count)
        ratios = np.zeros((self._limit_count, LANES))
        _rate(self.checks, solver.forces, solver.displacements, properties.capacities, ratios)
        ratios = ratios[:, :count]
        if self.support_ratio:
            ratios = np.vstack([ratios, np.full(count, self.support_ratio)])
        if self.assessor.vibration and count:
            sizes = zip(properties.areas.T[:count], properties.line_masses.T, strict=False)
            ratios = np.vstack([ratios, np.array([self._mode_ratios(*each) for each in sizes]).T])
        return self.weights.dot(properties.line_masses)[:count], ratios

    def _mode_ratios(self, areas: Floats, line_masses: Floats) -> Floats:
        least, vibration = self.truss.limits.frequency, self.assessor.vibration
        try:
            if vibration and vibration.is_dense:
                return least / vibration.frequencies(areas, line_masses, len(least))
            return least / self.assessor.solve(areas, line_masses, len(least))[1].frequencies
        except SingularError:
            return np.full(len(least), np.inf)

    def sizing(self) -> Sizing:
        """Forces, capacities and sensitivities, for a guided search."""
        return Sizing(self.assessor, self.choices, self.weights, self.support_ratio, self.solver)

    def recheck(self, design: Floats) -> float:
        """The largest ratio, from the solver that `analyze` uses."""
        return self.assessor.assess(self.choices.sizes(design)).max_ratio

    def describe(self, design: Floats) -> dict[str, Any]:
        """Each group's area and section."""
        return describe_sizes(self.truss, self.choices.sizes(design))


@compiled
def _rate(
    checks: Checks, forces: Floats, displacements: Floats, capacities: Floats, ratios: Floats
) -> None:
    """Raise each ratio to its worst combination. A failed solve's NaN is carried through."""
    for combination in checks.strength:
        for member, kind in enumerate(checks.kinds):
            for lane in range(LANES):
                force = forces[combination, member, lane]
                pulled, pushed = capacities[0, kind, lane], capacities[1, kind, lane]
                ratio, worst = abs(force) / (pulled if force > 0 else pushed), ratios[member, lane]
                ratios[member, lane] = worst if ratio <= worst else ratio
    for combination in checks.service:
        for limit, unknown in enumerate(checks.unknowns):
            row, scale = len(checks.kinds) + limit, 1.0 / checks.allowed[limit]
            for lane in range(LANES):
                ratio = abs(displacements[combination, unknown, lane]) * scale
                ratios[row, lane] = ratios[row, lane] if ratio <= ratios[row, lane] else ratio
