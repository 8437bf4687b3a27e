"""The inputs to a member check, as arrays that broadcast to bars x sections."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields

import numpy as np

from trussopt.arrays import Booleans, Floats, Integers
from trussopt.model.sections import Section
from trussopt.model.truss import AXES, Truss


@dataclass(frozen=True, eq=False)
class Bars:
    """Kinds of member, one a row. Members of one kind have the same capacity in any section."""

    group: Integers
    lengths: Floats
    """The length between nodes, then the effective lengths about x, about y and in torsion."""
    tension_stress: Floats
    compression_stress: Floats
    modulus: Floats
    yield_stress: Floats
    tensile_strength: Floats
    shear_modulus: Floats
    effective_area_ratio: Floats
    is_concentric: Floats
    on_short_leg: Floats
    in_space_truss: Floats
    connectors: Floats
    is_snug_tight: Floats
    """What a model leaves out is not a number; a yes or no is 1 or 0."""

    @property
    def length(self) -> Floats:
        """A column of lengths between nodes."""
        return self.lengths[:, :1]

    def effective_length(self, axis: str) -> Floats:
        """A column of effective lengths."""
        return self.lengths[:, 1 + AXES.index(axis), None]

    def rows_of(self, group: int) -> slice:
        """Where a group's kinds are: the rows are in order of group."""
        return slice(*np.searchsorted(self.group, [group, group + 1]).tolist())

    def __len__(self) -> int:
        return len(self.group)

    def __getitem__(self, rows: Integers | Booleans | slice) -> "Bars":
        return Bars(*(getattr(self, column.name)[rows] for column in fields(self)))


def classify_members(truss: Truss) -> tuple[Bars, Integers]:
    """The distinct kinds of member, and the kind of each member."""
    members = truss.members
    lengths = np.column_stack([members.lengths, members.effective_lengths])
    traits = members.groups
    if truss.limits.knows_slenderness:
        # Equal but for rounding error in the coordinates is equal.
        traits = np.column_stack([traits, np.log(lengths + 1e-30).round(12)])
        traits = np.column_stack([traits, np.nan_to_num(members.effective_area_ratios)])
    _, examples, kinds = np.unique(traits, axis=0, return_index=True, return_inverse=True)
    groups, details = members.groups[examples], [group.detailing for group in truss.groups]

    def by_group(values: Sequence[float | None]) -> Floats:
        return np.array(values, dtype=float)[groups, None]

    bars = Bars(
        group=groups,
        lengths=lengths[examples],
        tension_stress=by_group([group.tension for group in truss.groups]),
        compression_stress=by_group([group.compression for group in truss.groups]),
        modulus=by_group([group.material.modulus for group in truss.groups]),
        yield_stress=by_group([group.material.yield_stress for group in truss.groups]),
        tensile_strength=by_group([group.material.tensile_strength for group in truss.groups]),
        shear_modulus=by_group([group.material.shear_modulus for group in truss.groups]),
        effective_area_ratio=members.effective_area_ratios[examples, None],
        is_concentric=by_group([each.angle == "concentric" for each in details]),
        on_short_leg=by_group([each.angle == "short-leg" for each in details]),
        in_space_truss=by_group([each.space_truss for each in details]),
        connectors=by_group([each.connectors for each in details]),
        is_snug_tight=by_group([each.connector_type == "snug-tight" for each in details]),
    )
    return bars, kinds.ravel()


@dataclass(frozen=True, eq=False)
class Shapes:
    """Sections of one shape, one a column; or bare areas, which may differ from row to row."""

    area: Floats
    sections: Sequence[Section] = ()
    _columns: dict[str, Floats] = field(default_factory=dict)

    @property
    def shape(self) -> str | None:
        """The shape that they share."""
        return self.sections[0].shape if self.sections else None

    @classmethod
    def of(cls, sections: Sequence[Section]) -> "Shapes":
        """Gather sections that share a shape."""
        return cls(np.array([[section.area for section in sections]]), sections)

    def __getitem__(self, column: str) -> Floats:
        """One property of every section; not a number where a section lacks it."""
        if column not in self._columns:
            values = [section.properties.get(column, np.nan) for section in self.sections]
            self._columns[column] = np.array([values])
        return self._columns[column]

    @property
    def least_radius(self) -> Floats:
        """The least radius of gyration about any axis."""
        return np.fmin(self["r"], np.fmin(self["rx"], self["ry"]))

    def radius(self, axis: str) -> Floats:
        """The radius about x or y; or `r`, where that is less than both, as an angle's is."""
        is_skew = self["r"] < np.fmin(self["rx"], self["ry"])
        return np.where(is_skew | np.isnan(self[f"r{axis}"]), self["r"], self[f"r{axis}"])
