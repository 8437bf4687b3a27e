"""Solving one design of a truss and setting every result against its limit."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from trussopt.analysis.factorization import SingularError
from trussopt.analysis.modes import Modes, Vibration
from trussopt.analysis.stability import is_plainly_stable, require_stable
from trussopt.analysis.statics import Solution, solve_design
from trussopt.analysis.structure import build_structure
from trussopt.arrays import Floats
from trussopt.checks.bars import classify_members
from trussopt.checks.capacities import capacity_table, slenderness_table
from trussopt.checks.limit_state import NEGLIGIBLE
from trussopt.errors import InputError
from trussopt.model.sizes import Sizes
from trussopt.model.truss import Truss

_LARGE = 3000


@dataclass(frozen=True, eq=False)
class Assessment:
    """A solved design. A ratio is 0 in a combination that its limit does not apply to."""

    sizes: Sizes
    solution: Solution
    capacities: Floats
    """Tension and compression x members."""
    slenderness: Floats
    """Combinations x members: the ratio to an advisory limit, which `member_ratios` include."""
    member_ratios: Floats
    """Combinations x members."""
    displacement_ratios: Floats
    """Combinations x freedoms."""
    modes: Modes
    frequency_ratios: Floats
    """One per mode, up to the highest that is limited."""

    @property
    def max_ratio(self) -> float:
        """The largest ratio of any limit."""
        ratios = (self.member_ratios, self.displacement_ratios, self.frequency_ratios)
        return max(float(array.max(initial=0)) for array in ratios)


class Assessor:
    """A stable truss, set up to be solved and checked for any sizes."""

    def __init__(self, truss: Truss, for_one_design: bool = False) -> None:
        self.truss = truss
        self.structure = build_structure(truss)
        # For one design of a large truss, testing stability first would double the factoring.
        self._is_untested = for_one_design and len(self.structure.free) > _LARGE
        if not self._is_untested:
            require_stable(truss, self.structure)
        self.bars, self.kinds = classify_members(truss)
        self.vibration = Vibration(truss, self.structure) if len(truss.limits.frequency) else None

    def assess(self, sizes: Sizes) -> Assessment:
        """Solve and check one section per group."""
        truss, areas = self.truss, np.array([section.area for section in sizes])
        pairs = zip(truss.groups, sizes, strict=True)
        line_masses = np.array([group.line_mass(section) for group, section in pairs])
        try:
            solution, modes = self.solve(areas, line_masses, len(truss.limits.frequency))
        except SingularError:
            require_stable(truss, self.structure)
            raise self._too_unequal(areas) from None
        capacities = self._by_member(capacity_table, sizes)
        slenderness = self._slenderness(sizes, solution)
        member_ratios = np.maximum(
            solution.forces / capacities[0], -solution.forces / capacities[1]
        )
        displacement_ratios = np.abs(solution.displacements) / truss.limits.displacement.ravel()
        return Assessment(
            sizes=sizes,
            solution=solution,
            capacities=capacities,
            slenderness=slenderness,
            member_ratios=np.maximum(np.abs(member_ratios), slenderness)
            * truss.loading.for_strength[:, None],
            displacement_ratios=displacement_ratios * truss.loading.for_service[:, None],
            modes=modes,
            frequency_ratios=truss.limits.frequency / modes.frequencies,
        )

    def solve(self, areas: Floats, line_masses: Floats, modes: int) -> tuple[Solution, Modes]:
        """The static response and, if a frequency is limited, that many of the lowest modes."""
        solution = solve_design(self.structure, areas, line_masses)
        if self._is_untested and not is_plainly_stable(solution):
            require_stable(self.truss, self.structure)
        if self.vibration is None:
            return solution, Modes(np.zeros(0), np.zeros((len(self.structure.free), 0)))
        return solution, self.vibration.modes(solution, modes)

    def _too_unequal(self, areas: Floats) -> InputError:
        stiffnesses = self.structure.rigidities * areas[self.structure.groups]
        spread = stiffnesses.max() / stiffnesses.min()
        return InputError(
            f"member stiffnesses differ by a factor of {spread:.1e}, beyond double precision",
            "Raise the smallest areas, or remove those members.",
            file=self.truss.source,
        )

    def _slenderness(self, sizes: Sizes, solution: Solution) -> Floats:
        code = self.truss.limits.code
        if not (code and code.slenderness_limits):
            return np.zeros_like(solution.forces)
        of_any, of_struts = self._by_member(slenderness_table, sizes)
        yield_forces = self.bars.yield_stress[self.kinds, 0] * solution.areas[self.structure.groups]
        is_strut = solution.forces < -NEGLIGIBLE * yield_forces
        return np.maximum(of_any, of_struts * is_strut)

    def _by_member(self, tabulate: Callable[..., Floats], sizes: Sizes) -> Floats:
        by_kind = np.empty((2, len(self.bars)))
        for group in np.unique(self.bars.group):
            rows = self.bars.rows_of(group)
            table = tabulate(self.truss.limits, self.bars[rows], [sizes[group]])
            by_kind[:, rows] = table[:, :, 0]
        return by_kind[:, self.kinds]
