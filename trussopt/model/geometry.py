"""Building a truss's nodes and members from its file."""

from collections import Counter

import numpy as np

from trussopt.arrays import Floats, Integers, frozen
from trussopt.errors import InputError, quote
from trussopt.model.references import Index, check_vector, parse_directions
from trussopt.model.truss import Members, Nodes
from trussopt.model.truss_schema import TrussSpec
from trussopt.units import Units

SAME_POINT = 1e-9
"""Points closer than this fraction of the truss's size are the same point."""


def extent(coordinates: Floats) -> float:
    """The diagonal of the box around the nodes."""
    return float(np.linalg.norm(np.ptp(coordinates, axis=0)))


def build_nodes(spec: TrussSpec, units: Units, index: Index) -> Nodes:
    """Nodes in metres, with their supports."""
    counts = Counter(map(len, spec.nodes.values()))
    dimensions = counts.most_common(1)[0][0]
    if len(counts) > 1:
        for name, point in spec.nodes.items():
            check_vector(point, dimensions, f"nodes.{name}")
    coordinates = np.array(list(spec.nodes.values())) * units.length.size
    restrained = np.zeros(coordinates.shape, dtype=bool)
    for name, directions in spec.supports.items():
        node = index.find(name, "supports")
        restrained[node] = parse_directions(directions, dimensions, f"supports.{name}")
    return Nodes(tuple(spec.nodes), frozen(coordinates), frozen(restrained))


def build_members(spec: TrussSpec, nodes: Nodes, index: Index) -> Members:
    """Members with their references resolved and their lengths measured."""
    ends, groups = _resolve_members(spec, index, Index("group", spec.groups))
    points = nodes.coordinates
    lengths = np.linalg.norm(points[ends[:, 1]] - points[ends[:, 0]], axis=1)
    names = tuple(spec.members)
    for member in np.flatnonzero(lengths <= SAME_POINT * extent(points)):
        start, end = (quote(nodes.names[node]) for node in ends[member])
        raise InputError(
            f"the member has zero length: its nodes {start} and {end} are at the same point",
            "Move a node or remove the member.",
            f"members.{names[member]}",
        )
    return Members(names, frozen(ends), frozen(groups), frozen(lengths))


def _resolve_members(spec: TrussSpec, nodes: Index, groups: Index) -> tuple[Integers, Integers]:
    members = spec.members.values()
    try:
        ends = [nodes.positions[node] for member in members for node in member["nodes"]]
        owners = [groups.positions[member["group"]] for member in members]
    except KeyError:
        # Places are worked out only on failure, as there may be a million members.
        for name, member in spec.members.items():
            groups.find(member["group"], f"members.{name}.group")
            for node in member["nodes"]:
                nodes.find(node, f"members.{name}.nodes")
        raise
    return np.array(ends, dtype=np.intp).reshape(-1, 2), np.array(owners, dtype=np.intp)
