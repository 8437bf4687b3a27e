"""The Whale Optimization Algorithm, in both of its readings.

Equation numbers are those of Mirjalili and Lewis, "The Whale Optimization Algorithm", Advances
in Engineering Software 95 (2016). `woa` follows the equations, where A and C are vectors.
`woa_scalar` follows the published listing, which draws one A, C and l for each whale.
"""

from typing import NamedTuple

import numpy as np

from trussopt.arrays import Floats, Integers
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
        whales = space.clip(move(whales, leader, draws, settings.spiral, in_turn=is_scalar))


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


def move(whales: Floats, leader: Floats, draws: Draws, b: float, in_turn: bool = False) -> Floats:
    """Every whale's next position.

    With `in_turn` the whales move one after another, as in the listing, so a whale that follows
    an earlier one sees where that one has just gone.
    """
    A, C, l, p, partners = draws  # noqa: E741
    columns = np.arange(whales.shape[1])
    searching = (p < 0.5) & (np.abs(A) >= 1)
    target = np.where(searching, whales[partners, columns], leader)
    encircled = target - A * np.abs(C * target - whales)  # Eqs. 2.1, 2.2 and 2.7, 2.8
    spiralled = np.abs(leader - whales) * (np.exp(b * l) * np.cos(2 * np.pi * l)) + leader  # 2.5
    moved = np.where(p < 0.5, encircled, spiralled)  # Eq. 2.6
    if in_turn:
        for whale in np.flatnonzero(searching[:, 0]):
            chosen = partners[whale]
            random = np.where(chosen < whale, moved[chosen, columns], target[whale])
            moved[whale] = random - A[whale] * np.abs(C[whale] * random - whales[whale])
    return moved
