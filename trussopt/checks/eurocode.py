"""EN 1993-1-1:2005 for hollow sections under axial force."""

import numpy as np

from trussopt.arrays import Floats
from trussopt.checks.bars import Bars, Shapes
from trussopt.checks.limit_state import LimitState, Step, not_covered
from trussopt.model.truss import Code

_IMPERFECTIONS = {"a0": 0.13, "a": 0.21, "c": 0.49}
_S460 = 459.999e6


def limit_states(code: Code, bars: Bars, shapes: Shapes) -> list[LimitState]:
    """Every limit state of one shape."""
    section_class, area = _classify(bars, shapes)
    steps: dict[str, Step] = {
        "A": (shapes.area, "area"),
        "class": (section_class, ""),
        "Aeff": (area, "area"),
        "fy": (bars.yield_stress, "stress"),
    }
    squash, factor = area * bars.yield_stress, {"gamma_M0": (code.gamma_m0, "")}
    is_shell = (section_class == 4) & (shapes.shape == "tube")
    return [
        *_tension(code, bars, shapes),
        LimitState("6.2.4 compression", "compression", squash / code.gamma_m0, steps | factor),
        *(_buckling(code, bars, shapes, axis, area, steps) for axis in "xy"),
        not_covered("a class 4 tube needs EN 1993-1-6", is_shell, shapes.area * bars.yield_stress),
    ]


def _tension(code: Code, bars: Bars, shapes: Shapes) -> list[LimitState]:
    fy, fu = bars.yield_stress, bars.tensile_strength
    net = shapes.area * np.nan_to_num(bars.effective_area_ratio, nan=1)
    of_yield: dict[str, Step] = {"A": (shapes.area, "area"), "fy": (fy, "stress")}
    of_rupture: dict[str, Step] = {"Anet": (net, "area"), "fu": (fu, "stress")}
    of_yield["gamma_M0"], of_rupture["gamma_M2"] = (code.gamma_m0, ""), (code.gamma_m2, "")
    return [
        LimitState("6.2.3 tension yield", "tension", shapes.area * fy / code.gamma_m0, of_yield),
        LimitState("6.2.3 tension rupture", "tension", 0.9 * net * fu / code.gamma_m2, of_rupture),
    ]


def _classify(bars: Bars, shapes: Shapes) -> tuple[Floats, Floats]:
    """The class by Table 5.2, and the area left in class 4 by EN 1993-1-5, 4.4."""
    epsilon, t = np.sqrt(235e6 / bars.yield_stress), shapes["t"]
    if shapes.shape == "tube":
        return _class(shapes["depth"] / t / epsilon**2, (50, 70, 90)), shapes.area
    flats = [shapes[side] - 3 * t for side in ("depth", "width")]
    area = shapes.area
    for flat in flats:
        plate = np.maximum(flat / t / (56.8 * epsilon), 0.673)
        kept = np.where(_class(flat / t / epsilon, (42,)) > 1, (plate - 0.22) / plate**2, 1)
        area = area - 2 * (1 - kept) * flat * t
    return _class(np.maximum(*flats) / t / epsilon, (33, 38, 42)), area


def _class(ratio: Floats, bounds: tuple[int, ...]) -> Floats:
    return np.searchsorted(bounds, ratio * (1 - 1e-12)).astype(float) + 1


def _buckling(
    code: Code, bars: Bars, shapes: Shapes, axis: str, area: Floats, section: dict[str, Step]
) -> LimitState:
    """6.3.1.2, on the curve of Table 6.2. A stocky member needs no such check."""
    length, radius = bars.effective_length(axis), shapes.radius(axis)
    strain = bars.yield_stress / bars.modulus * area / shapes.area
    slenderness = length / radius / np.pi * np.sqrt(strain)
    hot = np.where(bars.yield_stress > _S460, _IMPERFECTIONS["a0"], _IMPERFECTIONS["a"])
    alpha = np.where(shapes["hot"] == 1, hot, _IMPERFECTIONS["c"])
    phi = 0.5 * (1 + alpha * (slenderness - 0.2) + slenderness**2)
    chi = np.minimum(1, 1 / (phi + np.sqrt(np.maximum(phi**2 - slenderness**2, 0))))
    steps: dict[str, Step] = {
        **section,
        "Lcr": (length, "length"),
        "i": (radius, "size"),
        "lambda": (slenderness, ""),
        "alpha": (alpha, ""),
        "Phi": (phi, ""),
        "chi": (chi, ""),
        "gamma_M1": (code.gamma_m1, ""),
    }
    capacity = chi * area * bars.yield_stress / code.gamma_m1
    name = f"6.3.1 flexural buckling about {axis}"
    return LimitState(name, "compression", capacity, steps).only(slenderness > 0.2)
