"""Solving one design of a truss and setting every result against its limit."""

from dataclasses import dataclass

import numpy as np

from trussopt.analysis.factorization import SingularError
from trussopt.analysis.stability import require_stable
from trussopt.analysis.statics import Solution, solve_design
from trussopt.analysis.structure import build_structure
from trussopt.arrays import Floats
from trussopt.checks.bars import classify_members
from trussopt.checks.capacities import capacity_table
from trussopt.errors import InputError
from trussopt.model.sizes import Sizes
from trussopt.model.truss import Truss


@dataclass(frozen=True, eq=False)
class Assessment:
    """A solved design. A ratio is 0 in a combination that its limit does not apply to."""

    sizes: Sizes
    solution: Solution
    capacities: Floats
    """Tension and compression x members."""
    member_ratios: Floats
    """Combinations x members."""
    displacement_ratios: Floats
    """Combinations x freedoms."""

    @property
    def max_ratio(self) -> float:
        """The largest ratio of any limit."""
        ratios = (self.member_ratios, self.displacement_ratios)
        return max(float(array.max(initial=0)) for array in ratios)


class Assessor:
    """A stable truss, set up to be solved and checked for any sizes."""

    def __init__(self, truss: Truss) -> None:
        self.truss = truss
        self.structure = build_structure(truss)
        require_stable(truss, self.structure)
        self.bars, self.kinds = classify_members(truss)

    def assess(self, sizes: Sizes) -> Assessment:
        """Solve and check one section per group."""
        truss, solution = self.truss, self._solve(sizes)
        capacities = self._capacities(sizes)
        member_ratios = np.maximum(
            solution.forces / capacities[0], -solution.forces / capacities[1]
        )
        displacement_ratios = np.abs(solution.displacements) / truss.limits.displacement.ravel()
        return Assessment(
            sizes=sizes,
            solution=solution,
            capacities=capacities,
            member_ratios=np.abs(member_ratios) * truss.loading.for_strength[:, None],
            displacement_ratios=displacement_ratios * truss.loading.for_service[:, None],
        )

    def _solve(self, sizes: Sizes) -> Solution:
        areas = np.array([section.area for section in sizes])
        pairs = zip(self.truss.groups, sizes, strict=True)
        line_masses = np.array([group.line_mass(section) for group, section in pairs])
        try:
            return solve_design(self.structure, areas, line_masses)
        except SingularError:
            stiffnesses = self.structure.rigidities * areas[self.structure.groups]
            spread = stiffnesses.max() / stiffnesses.min()
            raise InputError(
                f"member stiffnesses differ by a factor of {spread:.1e}, beyond double precision",
                "Raise the smallest areas, or remove those members.",
                file=self.truss.source,
            ) from None

    def _capacities(self, sizes: Sizes) -> Floats:
        by_kind = np.empty((2, len(self.bars)))
        for group in np.unique(self.bars.group):
            rows = self.bars.group == group
            table = capacity_table(self.truss.limits, self.bars[rows], [sizes[group]])
            by_kind[:, rows] = table[:, :, 0]
        return by_kind[:, self.kinds]
