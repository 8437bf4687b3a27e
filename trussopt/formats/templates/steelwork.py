"""What every template and every import shares: units, steel, catalogs and combinations."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from trussopt.formats.json_text import Document
from trussopt.units import Units, tidy

UNITS = {
    "si": {
        "length": "m",
        "force": "kN",
        "mass": "kg",
        "stress": "MPa",
        "area": "mm2",
        "displacement": "mm",
    },
    "us": {
        "length": "ft",
        "force": "kip",
        "mass": "lb",
        "stress": "ksi",
        "area": "in2",
        "displacement": "in",
    },
}
CODES = {"aisc": {"name": "aisc-360-22", "method": "lrfd"}, "en": {"name": "en-1993-1-1"}}
CATALOGS = {"aisc": "aisc-hss-square", "en": "en-shs-hot"}
_STEELS = {"aisc": ("A500 Gr. C", 200e9, 345e6, 427e6), "en": ("S355H", 210e9, 355e6, 510e6)}
FACTORS = {
    "aisc": {"dead": 1.2, "live": 1.6, "wind": 1.0, "least dead": 0.9, "dead alone": 1.4},
    "en": {"dead": 1.35, "live": 1.5, "wind": 1.5, "least dead": 1.0, "dead alone": 1.35},
}


def steel(code: str, units: Units) -> Document:
    """The `materials` object: the usual steel for hollow sections, to four figures."""
    name, *stresses = _STEELS[code]
    values = {
        key: value / units.stress.size
        for key, value in zip(("E", "Fy", "Fu"), stresses, strict=True)
    }
    values["density"] = 7850 / units.density.size
    return {name: {key: float(f"{value:.3g}") for key, value in values.items()}}


def combination(use: str, factors: Mapping[str, float]) -> Document:
    """One entry of `combinations`, named as engineers write it."""
    name = "+".join(
        f"{factor:g}{case}" if factor != 1 else case for case, factor in factors.items()
    )
    return {name.replace("+-", "-"): {"factors": dict(factors), "use": use}}


@dataclass
class Frame:
    """Nodes, members and groups, as a template lays them out."""

    nodes: dict[str, list[float]] = field(default_factory=dict)
    supports: dict[str, str] = field(default_factory=dict)
    groups: dict[str, dict[str, Any]] = field(default_factory=dict)
    members: dict[str, dict[str, Any]] = field(default_factory=dict)

    def place(self, name: str, *coordinates: float) -> None:
        """Add a node."""
        self.nodes[name] = [tidy(value) for value in coordinates]

    def join(self, group: str, pairs: Iterable[tuple[str, str]]) -> None:
        """Add members, each named by its two nodes."""
        for start, end in pairs:
            self.groups.setdefault(group, {})
            self.members[f"{start}-{end}"] = {"nodes": [start, end], "group": group}
