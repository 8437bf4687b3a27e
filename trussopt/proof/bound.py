"""The tolerances of a proof, and the faults that it can name."""

import numpy as np

from trussopt.checks.capacities import slenderness_table
from trussopt.errors import quote
from trussopt.problems.problem import FEASIBLE_RATIO
from trussopt.problems.sizing import Sizing

PROVED_GAP = 1e-6


def cutoff_for(sizing: Sizing, weight: float) -> float:
    """Only designs lighter than this are looked for, so that ties and limits of sequences end."""
    return weight * (1 - (1e-8 if sizing.space.discrete.all() else 0.9 * PROVED_GAP))


def group_fault(sizing: Sizing, group: int) -> str:
    """Words for a group that nothing suits."""
    return (
        f"no size of the group {quote(sizing.assessor.truss.groups[group].name)} is strong enough"
    )


def evident_fault(sizing: Sizing) -> str:
    """A limit that is broken whatever the forces are, if there is one."""
    if sizing.support_ratio > FEASIBLE_RATIO:
        return "a support settles by more than the displacement limit"
    truss, bars = sizing.assessor.truss, sizing.bars
    for group in np.unique(bars.group).tolist():
        table = slenderness_table(
            truss.limits, bars[bars.rows_of(group)], sizing.choices.sections[group]
        )
        if table[0].max(axis=0).min() > FEASIBLE_RATIO:
            return f"every section of the group {quote(truss.groups[group].name)} is too slender"
    return ""
