"""One way in which a member can fail."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from trussopt.arrays import Floats

Action = Literal["tension", "compression"]
ACTIONS: tuple[Action, Action] = ("tension", "compression")

Step = tuple[Floats | float, str]
"""An intermediate value in SI, and the quantity that gives its unit ("" for a pure number)."""


@dataclass(frozen=True, eq=False)
class LimitState:
    """A capacity for each bar and section, infinite where the state does not apply."""

    name: str
    action: Action
    capacity: Floats
    steps: Mapping[str, Step] = field(default_factory=dict)
    """What a checker needs to follow the calculation, by symbol."""
