"""The buckling rules of the benchmark literature."""

import numpy as np

from trussopt.arrays import Floats
from trussopt.checks.bars import Bars, Shapes
from trussopt.checks.limit_state import LimitState, Step
from trussopt.model.truss import Buckling


def limit_state(rule: Buckling, bars: Bars, shapes: Shapes) -> LimitState:
    """The allowable compression. A fully braced member has no slenderness, and no Euler limit."""
    length = np.maximum(bars.effective_length("x"), bars.effective_length("y"))
    steps: dict[str, Step] = {"A": (shapes.area, "area"), "Lc": (length, "length")}
    with np.errstate(divide="ignore"):
        if rule.coefficient:
            stress = rule.coefficient * bars.modulus * shapes.area / length**2
        else:
            slenderness = _slenderness(rule, bars, shapes, length)
            steps["Lc/r"] = (slenderness, "")
            elastic = np.pi**2 * bars.modulus / slenderness**2
            stress = elastic / rule.safety_factor if rule.safety_factor else _asd(bars, elastic)
    steps["allowable stress"] = (stress, "stress")
    return LimitState("buckling", "compression", stress * shapes.area, steps)


def _slenderness(rule: Buckling, bars: Bars, shapes: Shapes, length: Floats) -> Floats:
    if rule.radius:
        return length / (rule.radius[0] * shapes.area ** rule.radius[1])
    return np.maximum(*(bars.effective_length(axis) / shapes.radius(axis) for axis in "xy"))


def _asd(bars: Bars, elastic: Floats) -> Floats:
    """AISC's 1989 allowable stress, with q the slenderness over its value at half of yield."""
    q = np.minimum(np.sqrt(bars.yield_stress / (2 * elastic)), 1)
    inelastic = bars.yield_stress * (1 - q**2 / 2) / (5 / 3 + 3 * q / 8 - q**3 / 8)
    return np.where(q < 1, inelastic, 12 / 23 * elastic)
