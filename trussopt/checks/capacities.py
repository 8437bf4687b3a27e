"""A member's capacity: the least of every limit state that the model asks for."""

from collections.abc import Sequence

import numpy as np

from trussopt.arrays import Floats
from trussopt.checks import allowable, buckling
from trussopt.checks.bars import Bars, Shapes
from trussopt.checks.limit_state import ACTIONS, LimitState
from trussopt.model.sections import Section
from trussopt.model.truss import Limits


def limit_states(limits: Limits, bars: Bars, shapes: Shapes) -> list[LimitState]:
    """Every limit state that applies to these bars and sections."""
    states = allowable.limit_states(bars, shapes)
    if limits.buckling:
        states.append(buckling.limit_state(limits.buckling, bars, shapes))
    return states


def capacities(limits: Limits, bars: Bars, shapes: Shapes) -> Floats:
    """Tension and compression capacities, as 2 x bars x sections; infinite with no limit."""
    least = np.full((2, len(bars), shapes.area.shape[1]), np.inf)
    for state in limit_states(limits, bars, shapes):
        side = least[ACTIONS.index(state.action)]
        np.minimum(side, state.capacity, out=side)
    return least


def capacity_table(limits: Limits, bars: Bars, sections: Sequence[Section]) -> Floats:
    """The same for sections of any mix of shapes."""
    table = np.empty((2, len(bars), len(sections)))
    for shape in {section.shape for section in sections}:
        columns = [index for index, section in enumerate(sections) if section.shape == shape]
        shapes = Shapes.of([sections[index] for index in columns])
        table[:, :, columns] = capacities(limits, bars, shapes)
    return table
