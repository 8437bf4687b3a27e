"""The sizes that each group may move to in one step of a descent."""

import numpy as np

from trussopt.arrays import Floats, Integers
from trussopt.problems.evaluator import SEARCH_RATIO
from trussopt.problems.sizing import Point
from trussopt.search.hybrid.guide import Guide

_NEAR = np.arange(-3, 4)
_FAR = np.array([-1, -0.6, -0.3, 0.3, 0.6, 1])
_FINE = np.array([-1, -0.5, -0.2, -0.07, -0.02, 0, 0.02, 0.07, 0.2, 0.5, 1])


def windows(guide: Guide, point: Point, reach: float, must_pass: bool) -> list[Floats]:
    """For each variable, its present value and others within `reach` in log area.

    With `must_pass`, a size that would fail under the present forces is left out.
    """
    sizing, space = guide.sizing, guide.space
    envelope = sizing.envelope(point)
    needed = space.lower if space.discrete.all() else sizing.needed_areas(envelope)
    chosen = []
    for variable, value in enumerate(point.design):
        if space.discrete[variable]:
            ratios = sizing.utilisations(envelope, variable)
            values = _sections(guide, variable, int(value), ratios, reach)
            values = values[ratios[values] <= SEARCH_RATIO] if must_pass else values
        else:
            least = needed[variable] if must_pass else space.lower[variable]
            steps = np.append(value * np.exp(reach * _FINE), needed[variable])
            values = np.clip(steps, least, space.upper[variable])
        chosen.append(np.array(sorted({value, *values.tolist()}), dtype=float))
    return chosen


def _sections(guide: Guide, variable: int, present: int, ratios: Floats, reach: float) -> Integers:
    """In a real catalog a heavier section may be weaker, so area alone is no guide."""
    areas, masses = guide.sizing.choices.listed(variable)
    passing = np.flatnonzero(ratios <= max(SEARCH_RATIO, ratios.min()))
    lightest = passing[masses[passing].argmin()]
    strongest_so_far = ratios <= np.minimum.accumulate(ratios)
    front = np.flatnonzero(strongest_so_far)
    strongest_so_far[passing] = True
    useful = np.flatnonzero(strongest_so_far)
    far = np.searchsorted(areas[useful], areas[present] * np.exp(reach * _FAR))
    picks = np.concatenate(
        [
            _around(front, present),
            _around(front, lightest),
            _around(useful, present),
            useful.take(far - (_FAR > 0), mode="clip"),
            np.clip(present + guide.generator.integers(-8, 9, 2), 0, len(areas) - 1),
        ]
    )
    within = picks[np.abs(np.log(areas[picks] / areas[present])) <= reach]
    below, above = np.searchsorted(useful, [present, present + 1]).tolist()
    adjacent = useful.take([below - 1, above], mode="clip")
    is_urgent = reach > 0.5 or ratios[present] > 1
    return np.concatenate([within, adjacent, [lightest if is_urgent else present]])


def _around(listed: Integers, section: int) -> Integers:
    return listed.take(np.searchsorted(listed, section) + _NEAR, mode="clip")
