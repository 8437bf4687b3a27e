"""A whole model from a template and a few numbers."""

import math
from dataclasses import dataclass
from typing import Any

from trussopt import limits
from trussopt.errors import InputError, quote, suggest
from trussopt.formats.json_text import Document
from trussopt.formats.templates import layouts
from trussopt.formats.templates.steelwork import CATALOGS, CODES, FACTORS, UNITS, combination, steel
from trussopt.units import Units

TITLES = {
    "pratt": "Pratt truss",
    "howe": "Howe truss",
    "warren": "Warren truss",
    "pitched": "pitched roof truss",
    "tower": "lattice tower",
    "grid": "double-layer grid",
}
_DEFAULTS = {
    "si": {"span": 24, "spacing": 6, "dead": 0.6, "live": 1.0, "wind": 0.8, "top": 20},
    "us": {"span": 80, "spacing": 20, "dead": 12, "live": 20, "wind": 16, "top": 4.5},
}
_PRESSURES = {"si": ("kN/m2", 1.0), "us": ("psf", 1e-3)}
_DEPTHS = {"pitched": 8, "grid": 16, "tower": 6}
_SPAN_OVER_DEFLECTION = 250


@dataclass(frozen=True)
class Brief:
    """What the user asked for. A tower's span is its height, and its depth is its base."""

    kind: str
    units: str = "si"
    code: str = "aisc"
    catalog: str | None = None
    span: float | None = None
    depth: float | None = None
    width: float | None = None
    bays: int | None = None
    spacing: float | None = None
    dead: float | None = None
    live: float | None = None
    wind: float | None = None

    def value(self, name: str) -> float:
        """A number that was given, or its default."""
        default = "top" if self.kind == "tower" and name in ("dead", "live") else name
        return (
            _DEFAULTS[self.units][default] if getattr(self, name) is None else getattr(self, name)
        )


def new_model(kind: str, **options: Any) -> Document:
    """A model that designs as it is."""
    kind = {"roof": "pitched"}.get(kind.lower(), kind.lower())
    if kind not in TITLES:
        raise InputError(f"there is no template {quote(kind)}", suggest(kind, TITLES))
    brief = Brief(kind, **options)
    _check(brief)
    layout, units, span = _layout(brief), Units.parse(UNITS[brief.units]), brief.value("span")
    loads, combinations = (_tower_loads if kind == "tower" else _roof_loads)(brief, layout)
    deflection = span * units.length.size / units.displacement.size / _SPAN_OVER_DEFLECTION
    directions = {"tower": "xy", "grid": "z"}.get(kind, "y")
    catalog = brief.catalog or CATALOGS[brief.code]
    return {
        "format": 1,
        "name": f"{span:g} {units.length.name} {TITLES[kind]}",
        "description": f"{_loads_in_words(brief)} {layout.remark}",
        "units": UNITS[brief.units],
        "materials": steel(brief.code, units),
        **vars(layout.frame),
        "groups": {name: {"catalog": catalog} | more for name, more in layout.frame.groups.items()},
        "load_cases": loads,
        "combinations": combinations,
        "limits": {
            "code": CODES[brief.code],
            "displacement": [{"max": _short(deflection), "directions": directions}],
        },
    }


def _check(brief: Brief) -> None:
    for name, value in vars(brief).items():
        least = 0 if name in ("dead", "live", "wind") else 2 if name == "bays" else 1e-6
        if isinstance(value, int | float) and not least <= value < 1e9:
            raise InputError(f"{value:g} is out of range", f"Give at least {least:g}.", f"--{name}")
    if brief.kind == "pitched" and (brief.bays or 0) % 2:
        raise InputError(
            "a pitched truss has a node at its ridge", "Give an even number.", "--bays"
        )
    idle = {"tower": "spacing", "grid": "spacing"}.get(brief.kind, "width")
    if getattr(brief, idle) is not None:
        raise InputError(f"a {TITLES[brief.kind]} has no {idle}", "Leave it out.", f"--{idle}")


def _layout(brief: Brief) -> layouts.Layout:
    span, bays = brief.value("span"), brief.bays or 8
    depth, width = brief.depth or span / _DEPTHS.get(brief.kind, 12), brief.width or span
    count = 8 * bays**2 * width / span if brief.kind == "grid" else 17 * bays
    limits.require_at_most(count, limits.MEMBERS, "members", "--bays")
    if brief.kind == "tower":
        return layouts.tower(span, brief.width or depth, bays)
    if brief.kind == "grid":
        return layouts.grid(span, width, depth, bays)
    return layouts.girder(brief.kind, span, depth, bays)


def _short(value: float) -> float:
    return float(f"{value:.6g}") + 0.0


def _loads_in_words(brief: Brief) -> str:
    pressure, units = _PRESSURES[brief.units][0], UNITS[brief.units]
    dead, live, wind = (f"{brief.value(name):g}" for name in ("dead", "live", "wind"))
    if brief.kind == "tower":
        return f"Dead load {dead} and live load {live} {units['force']}; wind {wind} {pressure}."
    apart = f", on trusses {brief.value('spacing'):g} {units['length']} apart" * (
        brief.kind != "grid"
    )
    return f"Dead load {dead}, live load {live} and wind uplift {wind} {pressure}{apart}."


def _roof_loads(brief: Brief, layout: layouts.Layout) -> tuple[Document, Document]:
    """Live load on the whole span or on either half, and wind as uplift."""
    is_grid, factors, span = brief.kind == "grid", FACTORS[brief.code], brief.value("span")
    scale = _PRESSURES[brief.units][1] * (1 if is_grid else brief.value("spacing"))
    level = [0, 0] if is_grid else [0]

    def down(pressure: float, side: int = 0) -> Document:
        nodal = {}
        for name, share in layout.shares.items():
            beyond = side * (layout.frame.nodes[name][0] / span - 0.5)
            part = 0.5 if side and math.isclose(beyond, 0, abs_tol=1e-9) else beyond >= 0
            if part:
                nodal[name] = [*level, _short(-pressure * scale * share * part)]
        return {"nodal": nodal}

    live, dead = brief.value("live"), down(brief.value("dead")) | {"self_weight": [*level, -1]}
    cases = {
        "D": dead,
        "L": down(live),
        "Lleft": down(live, -1),
        "Lright": down(live, 1),
        "W": down(-brief.value("wind")),
    }
    combinations = combination("strength", {"D": factors["dead alone"]})
    for case in ("L", "Lleft", "Lright"):
        combinations |= combination("strength", {"D": factors["dead"], case: factors["live"]})
    combinations |= combination("strength", {"D": factors["least dead"], "W": factors["wind"]})
    return cases, combinations | combination("service", {"D": 1, "L": 1})


def _tower_loads(brief: Brief, layout: layouts.Layout) -> tuple[Document, Document]:
    """Wind on each face, and on each corner."""
    factors, top = FACTORS[brief.code], list(layout.shares)[-4:]
    wind = {
        name: _short(share * brief.value("wind") * _PRESSURES[brief.units][1])
        for name, share in layout.shares.items()
    }
    dead, live = (
        {"nodal": {name: [0, 0, _short(-brief.value(load) / 4)] for name in top}}
        for load in ("dead", "live")
    )
    cases = {
        "D": dead | {"self_weight": [0, 0, -1]},
        "L": live,
        "Wx": {"nodal": {name: [force, 0, 0] for name, force in wind.items()}},
        "Wy": {"nodal": {name: [0, force, 0] for name, force in wind.items()}},
    }
    combinations = combination("strength", {"D": factors["dead"], "L": factors["live"]})
    face, corner = factors["wind"], 0.75 * factors["wind"]
    corners = [{"Wx": x * corner, "Wy": y * corner} for x in (1, -1) for y in (1, -1)]
    for blowing in ({"Wx": face}, {"Wy": face}, *corners):
        combinations |= combination(
            "strength", {"D": factors["dead"], "L": factors["wind"]} | blowing
        )
    combinations |= combination("strength", {"D": factors["least dead"]} | corners[0])
    return cases, combinations | combination("service", {"D": 1, "Wx": 1})
