"""Each member's governing check."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from trussopt.arrays import Floats, Integers, frozen
from trussopt.checks.bars import Bars, Shapes
from trussopt.checks.capacities import limit_states
from trussopt.checks.limit_state import ACTIONS, LimitState
from trussopt.formats.json_text import finite
from trussopt.model.truss import Truss
from trussopt.problems.assessment import Assessment, Assessor
from trussopt.units import Units


class Calculation(NamedTuple):
    """A limit state for one kind of member: its name, and each step's value and unit."""

    name: str
    steps: dict[str, tuple[float, str]]


@dataclass(frozen=True, eq=False)
class MemberChecks:
    """Arrays with one entry per member, in the model's units."""

    truss: Truss
    ratios: Floats
    cases: Integers
    """The governing combination: where the ratio, or with no limit the force, is greatest."""
    forces: Floats
    capacities: Floats
    kinds: Integers
    calculations: list[list[Calculation | None]]
    """For each kind of member: what governs in tension, and in compression."""

    @cached_property
    def governing(self) -> list[Calculation | None]:
        """The calculation behind each member's ratio; None where nothing limits it."""
        pairs = zip(self.kinds.tolist(), (self.forces < 0).tolist(), strict=True)
        return [self.calculations[kind][is_pushed] for kind, is_pushed in pairs]

    def columns(self) -> dict[str, list[Any]]:
        """The members table, by column."""
        names, groups = self.truss.loading.names, [group.name for group in self.truss.groups]
        return {
            "group": [groups[group] for group in self.truss.members.groups.tolist()],
            "ratio": self.ratios.tolist(),
            "governing": [calculation and calculation.name for calculation in self.governing],
            "case": [names[case] if names else None for case in self.cases.tolist()],
            "force": self.forces.tolist(),
            "tension_capacity": self.capacities[0].tolist(),
            "compression_capacity": self.capacities[1].tolist(),
        }

    def to_dict(self) -> dict[str, dict[str, Any]]:
        """The `members` object of a result."""
        columns = self.columns()
        for action in ACTIONS:
            columns[f"{action}_capacity"] = list(map(finite, columns[f"{action}_capacity"]))
        rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
        return dict(zip(self.truss.members.names, rows, strict=True))


def check_members(assessor: Assessor, assessment: Assessment) -> MemberChecks:
    """Pick out what governs each member."""
    truss, members = assessor.truss, np.arange(len(assessor.kinds))
    ratios, forces = assessment.member_ratios, assessment.solution.forces
    if len(ratios) == 0:
        ratios = forces = np.zeros((1, len(members)))
    for_strength = truss.loading.for_strength
    sizes = np.where(for_strength[:, None], np.abs(forces), -1) if for_strength.any() else forces**2
    cases = np.where(ratios.any(axis=0), ratios.argmax(axis=0), sizes.argmax(axis=0))
    calculations: list[list[Calculation | None]] = []
    for group in np.unique(assessor.bars.group):
        bars = assessor.bars[assessor.bars.rows_of(group)]
        states = limit_states(truss.limits, bars, Shapes.of([assessment.sizes[group]]))
        calculations.extend(_calculations(states, bars, truss.units))
    return MemberChecks(
        truss=truss,
        ratios=frozen(ratios[cases, members]),
        cases=frozen(cases),
        forces=frozen(forces[cases, members] / truss.units.force.size),
        capacities=frozen(assessment.capacities / truss.units.force.size),
        kinds=assessor.kinds,
        calculations=calculations,
    )


def _calculations(
    states: list[LimitState], bars: Bars, units: Units
) -> list[list[Calculation | None]]:
    def at(values: Floats | float, row: int) -> float:
        array = np.asarray(values).reshape(-1)
        return float(array[row if len(array) > 1 else 0])

    def least(action: str, row: int) -> Calculation | None:
        rivals = (state for state in states if state.action == action)
        state = min(rivals, key=lambda rival: at(rival.capacity, row))
        if at(state.capacity, row) == np.inf:
            return None
        steps = {
            symbol: (at(values, row) / units.of(quantity).size, units.of(quantity).name)
            for symbol, (values, quantity) in state.steps.items()
        }
        return Calculation(state.name, steps)

    return [[least(action, row) for action in ACTIONS] for row in range(len(bars))]
