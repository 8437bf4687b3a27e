"""Available strengths: D2 in tension; in compression, E3's curve on each mode, with E7."""

import numpy as np

from trussopt.arrays import Floats
from trussopt.checks.aisc.elements import effective_area
from trussopt.checks.aisc.modes import Mode, exclusions, modes
from trussopt.checks.bars import Bars, Shapes
from trussopt.checks.limit_state import LimitState, Step, not_covered
from trussopt.model.truss import Code

_TABULATED_AREA_RATIO = 0.75
"""The Ae / Ag that the Manual's tension tables assume."""


def limit_states(code: Code, bars: Bars, shapes: Shapes) -> list[LimitState]:
    """Every limit state of one shape."""
    states = _tension(code, bars, shapes)
    # A fully braced mode has no slenderness, and so an infinite elastic stress.
    with np.errstate(divide="ignore", invalid="ignore"):
        for mode in modes(bars, shapes):
            states += _compression(code, bars, shapes, mode)
        yield_force = bars.yield_stress * shapes.area
        return states + [not_covered(*each, yield_force) for each in exclusions(bars, shapes)]


def _available(
    code: Code, nominal: Floats, phi: float, omega: float
) -> tuple[Floats, dict[str, Step]]:
    if code.method == "lrfd":
        return phi * nominal, {"Pn": (nominal, "force"), "phi": (phi, "")}
    return nominal / omega, {"Pn": (nominal, "force"), "Omega": (omega, "")}


def _tension(code: Code, bars: Bars, shapes: Shapes) -> list[LimitState]:
    effective = shapes.area * np.nan_to_num(bars.effective_area_ratio, nan=_TABULATED_AREA_RATIO)
    yielding, of_yield = _available(code, bars.yield_stress * shapes.area, 0.90, 1.67)
    rupture, of_rupture = _available(code, bars.tensile_strength * effective, 0.75, 2.00)
    gross: dict[str, Step] = {"Ag": (shapes.area, "area")}
    of_yield = gross | {"Fy": (bars.yield_stress, "stress")} | of_yield
    of_rupture = (
        gross | {"Ae": (effective, "area"), "Fu": (bars.tensile_strength, "stress")} | of_rupture
    )
    return [
        LimitState("D2 tension yield", "tension", yielding, of_yield),
        LimitState("D2 tension rupture", "tension", rupture, of_rupture),
    ]


def _compression(code: Code, bars: Bars, shapes: Shapes, mode: Mode) -> list[LimitState]:
    """One mode, named with E7 where slender elements reduce the area."""
    ratio = bars.yield_stress / mode.elastic
    stress = np.where(ratio <= 2.25, 0.658**ratio * bars.yield_stress, 0.877 * mode.elastic)
    area = effective_area(bars, shapes, stress) if mode.with_local_buckling else shapes.area
    capacity, factors = _available(code, stress * area, 0.90, 1.67)
    steps = mode.steps | {
        "Fe": (mode.elastic, "stress"),
        "Fy": (bars.yield_stress, "stress"),
        "Fn": (stress, "stress"),
        "Ag": (shapes.area, "area"),
    }
    is_reduced, reduced = area < shapes.area, steps | {"Ae": (area, "area")}
    return [
        LimitState(name, "compression", capacity, shown | factors).only(mode.applies & where)
        for name, shown, where in (
            (mode.name, steps, ~is_reduced),
            (f"{mode.name}, E7 slender elements", reduced, is_reduced),
        )
    ]
