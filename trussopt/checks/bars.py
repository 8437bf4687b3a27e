"""The inputs to a member check, as arrays that broadcast to bars x sections."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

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
    if truss.limits.buckling:
        # Equal but for rounding error in the coordinates is equal.
        traits = np.column_stack([traits, np.log(lengths + 1e-30).round(12)])
    _, examples, kinds = np.unique(traits, axis=0, return_index=True, return_inverse=True)
    groups = members.groups[examples]

    def by_group(values: Sequence[float | None]) -> Floats:
        return np.array(values, dtype=float)[groups, None]

    bars = Bars(
        group=groups,
        lengths=lengths[examples],
        tension_stress=by_group([group.tension for group in truss.groups]),
        compression_stress=by_group([group.compression for group in truss.groups]),
        modulus=by_group([group.material.modulus for group in truss.groups]),
        yield_stress=by_group([group.material.yield_stress for group in truss.groups]),
    )
    return bars, kinds.ravel()


@dataclass(frozen=True, eq=False)
class Shapes:
    """Sections of one shape, one a column; or bare areas, which may differ from row to row."""

    area: Floats
    sections: Sequence[Section] = ()

    @classmethod
    def of(cls, sections: Sequence[Section]) -> "Shapes":
        """Gather sections that share a shape."""
        return cls(np.array([[section.area for section in sections]]), sections)

    def __getitem__(self, column: str) -> Floats:
        """One property of every section; not a number where a section lacks it."""
        return np.array([[section.properties.get(column, np.nan) for section in self.sections]])

    def radius(self, axis: str) -> Floats:
        """The radius of gyration about x or y; `r` serves for both."""
        return np.where(np.isnan(self[f"r{axis}"]), self["r"], self[f"r{axis}"])
