"""A member's capacity: the least of every limit state that the model asks for."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from trussopt.arrays import Floats
from trussopt.checks import allowable, buckling, eurocode
from trussopt.checks.aisc import modes, strengths
from trussopt.checks.bars import Bars, Shapes
from trussopt.checks.limit_state import ACTIONS, NEGLIGIBLE, LimitState
from trussopt.model.code_rules import MOST_SLENDER, MOST_SLENDER_STRUT
from trussopt.model.sections import Section
from trussopt.model.truss import Limits


def limit_states(limits: Limits, bars: Bars, shapes: Shapes) -> list[LimitState]:
    """Every limit state that applies to these bars and sections."""
    states = allowable.limit_states(bars, shapes)
    if limits.buckling:
        states.append(buckling.limit_state(limits.buckling, bars, shapes))
    if code := limits.code:
        states += (strengths if code.is_aisc else eurocode).limit_states(code, bars, shapes)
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
    return _by_shape(lambda shapes: capacities(limits, bars, shapes), bars, sections)


def slenderness_table(limits: Limits, bars: Bars, sections: Sequence[Section]) -> Floats:
    """Ratios to AISC's advisory limits, as 2 x bars x sections; 0 if they are not asked for.

    The first holds for every member, and the second once it is in compression.
    """

    def ratios(shapes: Shapes) -> Floats:
        fabricated = bars.length / shapes.least_radius / MOST_SLENDER
        return np.array([fabricated, modes.slenderness(bars, shapes) / MOST_SLENDER_STRUT])

    if limits.code and limits.code.slenderness_limits:
        return _by_shape(ratios, bars, sections)
    return np.zeros((2, len(bars), len(sections)))


def search_table(limits: Limits, bars: Bars, sections: Sequence[Section]) -> Floats:
    """Capacities in which a strut over its advisory slenderness carries no compression."""
    table = capacity_table(limits, bars, sections)
    if limits.code and limits.code.slenderness_limits:
        nothing = NEGLIGIBLE * bars.yield_stress * [section.area for section in sections]
        is_barred = slenderness_table(limits, bars, sections)[1] > 1 + 1e-10
        table[1] = np.where(is_barred, nothing, table[1])
    return table


def shape_sets(sections: Sequence[Section]) -> Iterator[tuple[list[int], Shapes]]:
    """The sections of each shape, with their positions."""
    for shape in dict.fromkeys(section.shape for section in sections):
        columns = [index for index, section in enumerate(sections) if section.shape == shape]
        yield columns, Shapes.of([sections[index] for index in columns])


def _by_shape(work: Callable[[Shapes], Floats], bars: Bars, sections: Sequence[Section]) -> Floats:
    table = np.empty((2, len(bars), len(sections)))
    for columns, shapes in shape_sets(sections):
        table[:, :, columns] = work(shapes)
    return table
