"""What every search sees of a problem."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from trussopt.arrays import Booleans, Floats

if TYPE_CHECKING:
    from trussopt.problems.sizing import Sizing

FEASIBLE_RATIO = 1 + 1e-9
"""A design is feasible when no ratio of demand to capacity exceeds this."""


@dataclass(frozen=True, eq=False)
class Space:
    """The box to search. A discrete variable is a position in its list, counted from 0."""

    lower: Floats
    upper: Floats
    discrete: Booleans

    def __len__(self) -> int:
        return len(self.lower)

    def sample(self, count: int, generator: np.random.Generator) -> Floats:
        """Uniformly random positions, one a row."""
        return self.lower + (self.upper - self.lower) * generator.random((count, len(self)))

    def clip(self, positions: Floats) -> Floats:
        """Push positions back inside the box."""
        return np.minimum(np.maximum(positions, self.lower), self.upper)

    def nearest(self, positions: Floats) -> Floats:
        """The nearest designs that exist: inside the box, and on a list's entries."""
        inside = self.clip(positions)
        if self.any_discrete:
            np.rint(inside, out=inside, where=self._rounded)
        return inside

    @cached_property
    def any_discrete(self) -> bool:
        """Whether any variable is chosen from a list."""
        return bool(self.discrete.any())

    @cached_property
    def _rounded(self) -> Booleans | bool:
        # NumPy is several times faster with no mask.
        return True if self.discrete.all() else self.discrete


class Problem(ABC):
    """Something to minimise, subject to ratios of at most 1."""

    space: Space

    def sizing(self) -> "Sizing | None":
        """What a guided search needs beyond ratios, if the problem is a truss."""
        return None

    def start(self, seed: int) -> None:  # noqa: B027 - most problems have nothing to do
        """Called as a run begins, so that a problem with noise can seed it."""

    @abstractmethod
    def evaluate(self, designs: Floats) -> tuple[Floats, Floats]:
        """For designs x variables: each objective, and the ratios as limits x designs."""

    def objective_alone(self, design: Floats) -> float | None:
        """A shortcut for one design of a problem with no limits; None where there is none."""
        return None

    def recheck(self, design: Floats) -> float:
        """One design's largest ratio, worked out afresh as it will be for the user."""
        objective, ratios = self.evaluate(design[None])
        return float(max(ratios[:, 0], default=0)) if np.isfinite(objective[0]) else np.inf

    @abstractmethod
    def describe(self, design: Floats) -> dict[str, Any]:
        """One design in the user's terms."""
