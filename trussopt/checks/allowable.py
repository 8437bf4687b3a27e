"""Allowable stresses."""

from trussopt.checks.bars import Bars, Shapes
from trussopt.checks.limit_state import ACTIONS, LimitState


def limit_states(bars: Bars, shapes: Shapes) -> list[LimitState]:
    """Stress times area, in tension and in compression."""
    stresses = (bars.tension_stress, bars.compression_stress)
    return [
        LimitState(
            action,
            action,
            stress * shapes.area,
            {"A": (shapes.area, "area"), "allowable stress": (stress, "stress")},
        )
        for action, stress in zip(ACTIONS, stresses, strict=True)
    ]
