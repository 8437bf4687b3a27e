"""A validated truss. Every quantity is in m, N, kg and Pa."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from trussopt.arrays import Booleans, Floats, Integers
from trussopt.model.sections import Section
from trussopt.model.truss_schema import TrussSpec
from trussopt.units import Units

AXES = "xyz"


@dataclass(frozen=True)
class Material:
    """A linear elastic material."""

    name: str
    modulus: float
    density: float
    yield_stress: float | None
    tensile_strength: float | None
    shear_modulus: float | None
    expansion: float | None


@dataclass(frozen=True)
class Group:
    """Members that share one size.

    Design chooses from `sections` (by rising area) or from `area_range`. With neither, the
    group is fixed at `size`. An allowable stress that does not apply is infinite.
    """

    name: str
    material: Material
    sections: tuple[Section, ...]
    area_range: tuple[float, float] | None
    size: Section | None
    tension: float
    compression: float

    def line_mass(self, section: Section) -> float:
        """Mass per length: the catalog's own figure where it has one."""
        return section.properties.get("weight", self.material.density * section.area)


@dataclass(frozen=True, eq=False)
class Nodes:
    """Joints and supports; the arrays are nodes x axes."""

    names: tuple[str, ...]
    coordinates: Floats
    restrained: Booleans
    masses: Floats
    """One per node. They vibrate with the truss, but are no part of its weight or loads."""


@dataclass(frozen=True, eq=False)
class Members:
    """Bars, with their end nodes and groups as indexes."""

    names: tuple[str, ...]
    ends: Integers
    groups: Integers
    lengths: Floats
    effective_lengths: Floats
    """Members x 3: for buckling about the section's x and y axes, and in torsion."""


@dataclass(frozen=True, eq=False)
class Loading:
    """The factored actions of each combination, which is the first axis of every array."""

    names: tuple[str, ...]
    for_strength: Booleans
    for_service: Booleans
    forces: Floats
    gravity: Floats
    thermal_strains: Floats
    settlements: Floats


@dataclass(frozen=True)
class Buckling:
    """A buckling rule. With `radius` (a, b), a section's radius of gyration is a A^b."""

    rule: str
    coefficient: float | None
    safety_factor: float | None
    radius: tuple[float, float] | None


@dataclass(frozen=True, eq=False)
class Limits:
    """Limits on the whole truss. `displacement` is nodes x axes, infinite where there is none."""

    displacement: Floats
    frequency: Floats
    """The least frequency of each mode up to the highest that is limited; 0 for no limit."""
    buckling: Buckling | None


@dataclass(frozen=True, eq=False, repr=False)
class Truss:
    """A truss with its loads, its limits and the sizes that design may choose from."""

    name: str
    description: str
    path: Path | None
    units: Units
    nodes: Nodes
    members: Members
    groups: tuple[Group, ...]
    loading: Loading
    limits: Limits
    warnings: tuple[str, ...]
    _spec: TrussSpec

    @property
    def dimensions(self) -> int:
        """2 for a planar truss, 3 for a space truss."""
        return self.nodes.coordinates.shape[1]

    @property
    def source(self) -> str:
        """The file to name in messages; empty for a model made in Python."""
        return str(self.path or "")

    def to_dict(self) -> dict[str, Any]:
        """The model as a format 1 document, in its own units."""
        return self._spec.to_dict()

    def __repr__(self) -> str:
        counts = f"{len(self.members.names)} members, {len(self.groups)} groups"
        return f"<Truss {self.name!r}: {self.dimensions}D, {counts}>"
