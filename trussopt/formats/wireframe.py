"""Turning drawn lines into nodes and members."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from trussopt.arrays import Floats, Integers
from trussopt.errors import InputError
from trussopt.formats.json_text import Document


def connect(
    segments: Floats, layers: Sequence[str], tolerance: float, notes: list[str]
) -> Document:
    """`nodes` and `members` from segments x ends x 3. `notes` gains what was changed."""
    points, ends = _merge(segments.reshape(-1, 3), tolerance, notes)
    pieces: dict[tuple[int, int], str] = {}
    short = split = repeated = 0
    for chain, layer in zip(_chains(points, ends.reshape(-1, 2), tolerance), layers, strict=True):
        short, split = short + (len(chain) < 2), split + (len(chain) > 2)
        for pair in pairwise(chain):
            repeated += (min(pair), max(pair)) in pieces
            pieces.setdefault((min(pair), max(pair)), layer)
    for count, what in (
        (split, "Split {} lines where other lines end on them."),
        (short, "Skipped {} lines that are shorter than the tolerance."),
        (repeated, "Skipped {} duplicate lines; the first one's layer is kept."),
    ):
        notes += [what.format(count)] * (count > 0)
    if not pieces:
        raise InputError("every line is shorter than the tolerance", "Give a smaller --tolerance.")
    used = np.unique(list(pieces))
    names = {node: str(number) for number, node in enumerate(used.tolist(), 1)}
    return {
        "nodes": dict(zip(names.values(), _flattened(points[used], tolerance, notes), strict=True)),
        "members": {
            str(number): {"nodes": [names[start], names[end]], "group": layer}
            for number, ((start, end), layer) in enumerate(pieces.items(), 1)
        },
    }


def _merge(ends: Floats, tolerance: float, notes: list[str]) -> tuple[Floats, Integers]:
    """Each cluster of ends becomes the point that most of them are drawn at."""
    points, owners, counts = np.unique(ends, axis=0, return_inverse=True, return_counts=True)
    tree = KDTree(points)
    if tree.query(points, [65], distance_upper_bound=tolerance)[0].min() < np.inf:
        raise InputError(
            "dozens of different ends lie within the tolerance", "Give a smaller --tolerance."
        )
    close = tree.query_pairs(tolerance, output_type="ndarray")
    links = sparse.coo_array((np.ones(len(close)), close.T), shape=(len(points), len(points)))
    _, clusters = connected_components(links, directed=False)
    by_use = np.argsort(-counts, kind="stable")
    kept = points[by_use[np.unique(clusters[by_use], return_index=True)[1]]]
    moves = np.linalg.norm(points - kept[clusters], axis=1)
    if moved := int(counts[moves > 1e-6 * tolerance].sum()):
        notes.append(
            f"Merged {moved} ends into nodes nearby, moving none more than {moves.max():.3g}."
        )
    if len(kept) > 1 and (near := int((KDTree(kept).query(kept, [2])[0] < 20 * tolerance).sum())):
        notes.append(
            f"{near} nodes lie close to another but outside the tolerance, and are not merged."
        )
    return kept, clusters[owners.ravel()]


def _chains(points: Floats, ends: Integers, tolerance: float) -> list[list[int]]:
    """The nodes along each line, in order. A chord is often drawn as one line."""
    tree, chains = KDTree(points), []
    for start, end in ends.tolist():
        along = points[end] - points[start]
        if (length := np.linalg.norm(along)) == 0:
            chains.append([start])
            continue
        near = np.array(
            tree.query_ball_point(points[start] + along / 2, length / 2 - tolerance / 2), int
        )
        offsets = points[near] - points[start]
        stations = offsets @ along / length
        is_on = np.linalg.norm(offsets - stations[:, None] * along / length, axis=1) <= tolerance
        chains.append([start, *near[is_on][np.argsort(stations[is_on])].tolist(), end])
    return chains


def _flattened(points: Floats, tolerance: float, notes: list[str]) -> list[list[float]]:
    for axis, kept in ((2, "x and y"), (1, "x and z"), (0, "y and z")):
        if np.ptp(points[:, axis]) <= tolerance:
            points = np.delete(points, axis, axis=1)
            notes += [f"The drawing is flat, so its {kept} are the model's x and y."] * (axis != 2)
            break
    return (points.round(6 - int(np.floor(np.log10(tolerance)))) + 0.0).tolist()
