"""The inputs to a member check, as arrays that broadcast to bars x sections."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from trussopt.arrays import Booleans, Floats, Integers
from trussopt.model.sections import Section
from trussopt.model.truss import Truss


@dataclass(frozen=True, eq=False)
class Bars:
    """Kinds of member, one a row. Members of one kind have the same capacity in any section."""

    group: Integers
    tension_stress: Floats
    compression_stress: Floats

    def __len__(self) -> int:
        return len(self.group)

    def __getitem__(self, rows: Integers | Booleans) -> "Bars":
        return Bars(*(getattr(self, column.name)[rows] for column in fields(self)))


def classify_members(truss: Truss) -> tuple[Bars, Integers]:
    """The distinct kinds of member, and the kind of each member."""
    groups, kinds = np.unique(truss.members.groups, return_inverse=True)

    def by_group(values: Sequence[float | None]) -> Floats:
        return np.array(values, dtype=float)[groups, None]

    bars = Bars(
        group=groups,
        tension_stress=by_group([group.tension for group in truss.groups]),
        compression_stress=by_group([group.compression for group in truss.groups]),
    )
    return bars, kinds


@dataclass(frozen=True, eq=False)
class Shapes:
    """Sections of one shape, one a column; or bare areas, which may differ from row to row."""

    area: Floats
    sections: Sequence[Section] = ()

    @classmethod
    def of(cls, sections: Sequence[Section]) -> "Shapes":
        """Gather sections that share a shape."""
        return cls(np.array([[section.area for section in sections]]), sections)
