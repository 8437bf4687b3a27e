"""The options of a search. The defaults are those of the papers."""

import math
from dataclasses import dataclass
from numbers import Integral, Real

from trussopt import limits
from trussopt.errors import InputError, quote, suggest

PENALTIES = ("death", "static")


@dataclass(frozen=True)
class Settings:
    """What an algorithm is told. Each reads the fields that apply to it."""

    agents: int = 30
    iterations: int = 500
    a_start: float = 2.0
    """The value from which WOA's `a` falls linearly to 0."""
    spiral: float = 1.0
    """The constant b of WOA's logarithmic spiral."""
    penalty: str = "death"
    penalty_weight: float = 1e9
    """What the static penalty adds to the objective per unit of ratio over 1."""

    def __post_init__(self) -> None:
        require_whole("agents", self.agents, 1, limits.AGENTS)
        require_whole("iterations", self.iterations, 1, limits.ITERATIONS)
        require_between("a_start", self.a_start, 0, 1e6)
        require_between("spiral", self.spiral, -100, 100)
        require_between("penalty_weight", self.penalty_weight, 0, 1e100)
        require_choice("penalty", self.penalty, PENALTIES)


def require_whole(name: str, value: object, least: int, most: float = math.inf) -> None:
    """Refuse an option that is not a whole number in range."""
    if not isinstance(value, Integral):
        raise InputError(f"{quote(value)} is not a whole number", "Give one.", name)
    require_between(name, value, least, most)


def require_between(name: str, value: object, least: float, most: float = math.inf) -> None:
    """Refuse an option that is not a number in range."""
    if isinstance(value, bool) or not isinstance(value, Real) or not least <= float(value) <= most:
        span = f"from {least:,} to {most:,}" if most < math.inf else f"of at least {least:,}"
        raise InputError(f"{quote(value)} is out of range", f"Give a number {span}.", name)


def require_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    """Refuse an option that is not one of its choices."""
    if value not in choices:
        raise InputError(f"{quote(value)} is not known", suggest(str(value), choices), name)
