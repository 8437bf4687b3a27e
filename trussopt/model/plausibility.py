"""Warnings about models that are valid but probably not what the user meant."""

import math
from collections.abc import Iterator

import numpy as np

from trussopt.arrays import Integers
from trussopt.errors import listing, quote
from trussopt.model.geometry import SAME_POINT, extent
from trussopt.model.truss import Truss


def doubts(truss: Truss) -> Iterator[str]:
    """Each doubt as a sentence or two."""
    yield from _repeats(truss)
    yield from _gaps(truss)


def _repeats(truss: Truss) -> Iterator[str]:
    points = truss.nodes.coordinates
    cells = np.rint((points - points[0]) / (1e3 * SAME_POINT * extent(points))).astype(np.intp)
    if pairs := _equal_rows(cells, truss.nodes.names):
        yield f"Coincident nodes, which are not joined to each other: {listing(pairs)}."
    if pairs := _equal_rows(np.sort(truss.members.ends, axis=1), truss.members.names):
        yield f"Duplicate members, which join the same two nodes: {listing(pairs)}."


def _equal_rows(rows: Integers, names: tuple[str, ...]) -> list[str]:
    order = np.lexsort(rows.T)
    repeats = np.flatnonzero((rows[order[1:]] == rows[order[:-1]]).all(axis=1))
    return [f"{quote(names[order[at]])} with {quote(names[order[at + 1]])}" for at in repeats]


def _gaps(truss: Truss) -> Iterator[str]:
    counts = np.bincount(truss.members.groups, minlength=len(truss.groups))
    if empty := [quote(truss.groups[group].name) for group in np.flatnonzero(counts == 0)]:
        yield f"No member belongs to the group {listing(empty)}."
    if truss.nodes.masses.any() and not len(truss.limits.frequency):
        yield "The masses have no effect: they are not loads, and no frequency is limited."
    has_rule = truss.limits.buckling is not None
    stresses = [(group.tension, 0 if has_rule else group.compression) for group in truss.groups]
    if any(min(pair) < math.inf for pair in stresses):
        for side, action in enumerate(("tension", "compression")):
            names = [
                quote(group.name)
                for group, pair in zip(truss.groups, stresses, strict=True)
                if pair[side] == math.inf
            ]
            if names:
                yield f"Nothing limits the {action} in the group {listing(names)}."
