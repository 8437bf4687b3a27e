"""Building a truss's limits from its file, and refusing those that nothing would check."""

import math

import numpy as np

from trussopt.arrays import Floats, frozen
from trussopt.errors import InputError
from trussopt.model.references import Index, parse_directions
from trussopt.model.truss import Limits, Nodes, Truss
from trussopt.model.truss_schema import TrussSpec
from trussopt.units import Units


def build_limits(spec: TrussSpec, units: Units, nodes: Nodes, index: Index) -> Limits:
    """The limits on the whole truss, in SI."""
    return Limits(displacement=frozen(_displacement(spec, nodes, index) * units.displacement.size))


def _displacement(spec: TrussSpec, nodes: Nodes, index: Index) -> Floats:
    count, dimensions = nodes.coordinates.shape
    allowed = np.full((count, dimensions), np.inf)
    for position, limit in enumerate(spec.limits.displacement):
        place = f"limits.displacement[{position}]"
        rows = [index.find(name, f"{place}.nodes") for name in limit.nodes or ()]
        axes = np.ones(dimensions, dtype=bool)
        if limit.directions:
            axes = parse_directions(limit.directions, dimensions, f"{place}.directions")
        chosen = np.ix_(np.array(rows) if rows else np.arange(count), np.flatnonzero(axes))
        allowed[chosen] = np.minimum(allowed[chosen], limit.max)
    return allowed


def has_member_limits(truss: Truss) -> bool:
    """Whether any member's force is limited."""
    return any(min(group.tension, group.compression) < math.inf for group in truss.groups)


def has_displacement_limits(truss: Truss) -> bool:
    """Whether any displacement is limited."""
    return bool(np.isfinite(truss.limits.displacement).any())


def has_limits(truss: Truss) -> bool:
    """Whether there is anything for a design to satisfy."""
    return has_member_limits(truss) or has_displacement_limits(truss)


def check_limits_apply(truss: Truss) -> None:
    """A limit with no load to check it under would pass in silence."""
    loading = truss.loading
    if not loading.names:
        raise InputError("the model has no loads", "Add a load case.", "load_cases")
    for is_limited, uses, limit, use in (
        (has_member_limits(truss), loading.for_strength, "member", "strength"),
        (has_displacement_limits(truss), loading.for_service, "displacement", "service"),
    ):
        if is_limited and not uses.any():
            fix = f'Give a combination "use": "{use}" or "both".'
            raise InputError(f"no combination checks the {limit} limits", fix, "combinations")
