"""The design office's method: size each group for its forces, scale for displacement, repeat."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from trussopt.arrays import Floats
from trussopt.errors import InputError
from trussopt.problems.evaluator import SEARCH_RATIO, Evaluator
from trussopt.problems.sizing import Point, Sizing, Unsolvable
from trussopt.search.settings import Settings

_PASSES = 100
_GROWING_PASSES = 40
_SETTLED = 1e-7


def resize(evaluator: Evaluator, settings: Settings, generator: np.random.Generator) -> None:
    """It has no settings and draws no random numbers."""
    sizing = evaluator.problem.sizing()
    if sizing is None:
        problem = "resize sizes the members of a truss, and this is not one"
        raise InputError(problem, "Use hybrid, or another algorithm.", "algorithm")
    for _ in resizing(evaluator, sizing):
        pass


def resizing(evaluator: Evaluator, sizing: Sizing) -> Iterator[Point]:
    """Each design of the method in turn, from the largest sizes."""
    with suppress(Unsolvable):
        point, scale = sizing.analyse(evaluator, sizing.space.upper), 1.0
        met = [point.design]
        yield point
        for count in range(_PASSES):
            if count:
                scale = min(max(1.0, scale * _stiffness_ratio(sizing, point)), 1e12)
            strong = _areas(sizing, _smallest_passing(sizing, point, np.zeros(len(point.design))))
            design = _smallest_passing(sizing, point, scale * strong)
            if (np.abs(np.array(met) - design) <= _SETTLED * design).all(axis=1).any():
                break
            point = sizing.analyse(evaluator, design)
            met.append(design)
            yield point
        yield from _growing(evaluator, sizing, point)


def _growing(evaluator: Evaluator, sizing: Sizing, point: Point) -> Iterator[Point]:
    """Resizing can cycle, or creep toward a limit from outside. Growth alone always ends."""
    for count in range(_GROWING_PASSES):
        if point.feasible:
            return
        stiffer = max(1.0, _stiffness_ratio(sizing, point))
        creep = min(point.max_ratio - 1, 0.01) * 1.5**count
        growth = np.where(sizing.space.discrete, stiffer, max(stiffer, 1 + creep))
        design = _smallest_passing(sizing, point, growth * _areas(sizing, point.design))
        if (design == point.design).all():
            return
        point = sizing.analyse(evaluator, design)
        yield point


def _stiffness_ratio(sizing: Sizing, point: Point) -> float:
    """The factor on every area that would just meet the displacement and frequency limits."""
    return float(point.ratios[sizing.rows.member_count :].max(initial=0))


def _areas(sizing: Sizing, design: Floats) -> Floats:
    return sizing.choices.properties(design[None]).areas[sizing.choices.groups, 0]


def _smallest_passing(sizing: Sizing, point: Point, least_areas: Floats) -> Floats:
    """The lightest sizes that carry the present forces and have at least these areas."""
    space, envelope = sizing.space, sizing.envelope(point)
    units = _areas(sizing, np.where(space.discrete, 0.0, 1.0))
    design = np.minimum(np.maximum(sizing.needed_areas(envelope), least_areas / units), space.upper)
    for variable in np.flatnonzero(space.discrete).tolist():
        areas, masses = sizing.choices.listed(variable)
        ratios = sizing.utilisations(envelope, variable)
        passing = np.flatnonzero(ratios <= max(SEARCH_RATIO, ratios.min()))
        large = passing[areas[passing] >= min(least_areas[variable], areas[passing[-1]])]
        design[variable] = large[masses[large].argmin()]
    return design
