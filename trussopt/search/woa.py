"""The Whale Optimization Algorithm, in both of its readings.

Equation numbers are those of Mirjalili and Lewis, "The Whale Optimization Algorithm", Advances
in Engineering Software 95 (2016). `woa` follows the equations, where A and C are vectors.
`woa_scalar` follows the published listing, which draws one A, C and l for each whale.
"""

from typing import NamedTuple

import numpy as np

from trussopt.arrays import Floats, Integers
from trussopt.compiled import compiled
from trussopt.problems.evaluator import Evaluator
from trussopt.search.penalties import penalised
from trussopt.search.settings import Settings


class Draws(NamedTuple):
    """One iteration's random numbers, a row per whale. A, C and l have one column or many."""

    A: Floats
    C: Floats
    l: Floats  # noqa: E741 - the paper's name
    p: Floats
    partners: Integers
    """The random whale to follow, for each coordinate."""


def woa(evaluator: Evaluator, settings: Settings, generator: np.random.Generator) -> None:
    """WOA with vector coefficients."""
    _hunt(evaluator, settings, generator, is_scalar=False)


def woa_scalar(evaluator: Evaluator, settings: Settings, generator: np.random.Generator) -> None:
    """WOA with one coefficient of each kind per whale."""
    _hunt(evaluator, settings, generator, is_scalar=True)


def _hunt(
    evaluator: Evaluator, settings: Settings, generator: np.random.Generator, is_scalar: bool
) -> None:
    space = evaluator.space
    whales = space.sample(settings.agents, generator)
    leader, leader_fitness = None, np.inf
    for iteration in range(settings.iterations):
        fitness = penalised(evaluator(whales), settings)
        best = fitness.argmin()
        if fitness[best] < leader_fitness:
            leader, leader_fitness = whales[best], fitness[best]
        if leader is None:
            # Under a death penalty, a wholly infeasible population has nothing to follow.
            whales = space.sample(settings.agents, generator)
            continue
        draws = draw(generator, whales.shape, iteration / settings.iterations, settings, is_scalar)
        whales = space.clip(move(whales, leader, draws, float(settings.spiral), is_scalar))


def draw(
    generator: np.random.Generator,
    shape: tuple[int, ...],
    progress: float,
    settings: Settings,
    is_scalar: bool = False,
) -> Draws:
    """The coefficients when a fraction `progress` of the iterations is done."""
    agents, variables = shape
    a = settings.a_start * (1 - progress)
    r = generator.random((3, agents, 1 if is_scalar else variables))
    return Draws(
        A=2 * a * r[0] - a,  # Eq. 2.3
        C=2 * r[1],  # Eq. 2.4
        l=1 - (2 + progress) * r[2],  # From [-1, 1], widening to [-2, 1] as in the listing
        p=generator.random((agents, 1)),
        partners=(agents * generator.random(shape)).astype(np.intp),
    )


@compiled
def move(whales: Floats, leader: Floats, draws: Draws, b: float, in_turn: bool = False) -> Floats:
    """Every whale's next position.

    With `in_turn` the whales move one after another, as in the listing, so a whale that follows
    an earlier one sees where that one has just gone.
    """
    moved = whales.copy()
    for whale in range(len(whales)):
        move_whale(moved if in_turn else whales, whale, leader, draws, b, moved[whale])
    return moved


@compiled
def move_whale(
    whales: Floats, whale: int, leader: Floats, draws: Draws, b: float, moved: Floats
) -> None:
    """Write one whale's next position into `moved`."""
    is_vector, spiral = draws.A.shape[1] > 1, 0.0
    for j in range(len(leader)):
        x, column = whales[whale, j], j if is_vector else 0
        if draws.p[whale, 0] < 0.5:  # Eq. 2.6
            A, C = draws.A[whale, column], draws.C[whale, column]
            target = leader[j] if abs(A) < 1 else whales[draws.partners[whale, j], j]
            moved[j] = target - A * abs(C * target - x)  # Eqs. 2.1, 2.2 and 2.7, 2.8
        else:
            if j == column:
                l = draws.l[whale, column]  # noqa: E741
                spiral = np.exp(b * l) * np.cos(2 * np.pi * l)
            moved[j] = abs(leader[j] - x) * spiral + leader[j]  # Eq. 2.5
