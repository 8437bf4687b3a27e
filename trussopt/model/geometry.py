"""Building a truss's nodes and members from its file."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from trussopt.arrays import Floats, Integers, frozen
from trussopt.errors import InputError, quote
from trussopt.model.references import Index, check_vector, parse_directions
from trussopt.model.truss import AXES, Members, Nodes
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
    masses = np.zeros(len(coordinates))
    for name, mass in spec.masses.items():
        masses[index.find(name, "masses")] = mass * units.mass.size
    return Nodes(tuple(spec.nodes), frozen(coordinates), frozen(restrained), frozen(masses))


def build_members(spec: TrussSpec, units: Units, nodes: Nodes, index: Index) -> Members:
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
    effective = _effective_lengths(spec, groups, lengths, units.length.size)
    ratios = [
        member.get("effective_area_ratio") or spec.groups[member["group"]].effective_area_ratio
        for member in spec.members.values()
    ]
    arrays = (lengths, effective, np.array(ratios, dtype=float))
    return Members(names, frozen(ends), frozen(groups), *map(frozen, arrays))


def _effective_lengths(spec: TrussSpec, groups: Integers, lengths: Floats, unit: float) -> Floats:
    """A member's own lengths replace its group's axis by axis. Its `k` can only lengthen those."""

    def rule(k: float | None, given: Mapping[str, Any] | None) -> list[float]:
        return [k or 1.0, *((given or {}).get(axis, np.nan) * unit for axis in AXES)]

    rules = np.array([rule(group.k, group.buckling_lengths) for group in spec.groups.values()])
    rules = rules[groups]
    for position, member in enumerate(spec.members.values()):
        if "k" in member or "buckling_lengths" in member:
            k, *own = rule(member.get("k") or rules[position, 0], member.get("buckling_lengths"))
            shared = np.maximum(rules[position, 1:], member.get("k", 0) * lengths[position])
            rules[position] = [k, *np.where(np.isnan(own), shared, own)]
    effective = np.where(np.isnan(rules[:, 1:]), rules[:, :1] * lengths[:, None], rules[:, 1:])
    # What does not hold a member sideways is not assumed to stop it from twisting.
    untold = np.isnan(rules[:, 3])
    effective[untold, 2] = effective[untold, 1:].max(axis=1)
    return effective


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
