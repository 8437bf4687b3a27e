"""Every limit of a truss as a one-sided row, and the few rows that a search must watch."""

import numpy as np

from trussopt.arrays import Floats, Integers
from trussopt.problems.assessment import Assessor

_SPARE_MODES = 3
"""Modes above the highest limited one are watched too: a change of size can reorder them."""
_MOST_COUPLED = 250
"""With more variables than this, a member is sized for its present force alone."""
_MEMORY = 0.9
_SLACK = 0.25


class Rows:
    """Member rows, then displacement rows, then one row per mode.

    A member or displacement has two rows in each combination, one for each sign. A response is
    numbered as `sensitivities` numbers it.
    """

    def __init__(self, assessor: Assessor) -> None:
        truss, structure = assessor.truss, assessor.structure
        members, loading = len(structure.groups), truss.loading
        allowed = truss.limits.displacement.ravel()[structure.free]
        strength = _grid(np.flatnonzero(loading.for_strength), np.arange(members))
        limited = members + np.flatnonzero(np.isfinite(allowed))
        service = _grid(np.flatnonzero(loading.for_service), limited)
        self.sides, self.combinations, self.responses = np.hstack([strength, service])
        self.signs = 1.0 - 2 * self.sides
        self.member_count, self.static_count = strength.shape[1], len(self.sides)
        self.kinds = assessor.kinds[strength[2]]
        self.owners = structure.groups[strength[2]]
        self.mode_count, flexibilities = _mode_limits(truss.limits.frequency, len(structure.free))
        self.modes = np.flatnonzero(np.isfinite(flexibilities))
        self.allowed = np.concatenate([allowed[service[2] - members], flexibilities[self.modes]])
        """The limit of each row after the members'. A mode's is on 1 / omega^2."""

    def __len__(self) -> int:
        return self.static_count + len(self.modes)


def _grid(combinations: Integers, responses: Integers) -> Integers:
    return np.array(np.meshgrid([0, 1], combinations, responses, indexing="ij")).reshape(3, -1)


def _mode_limits(least: Floats, unknowns: int) -> tuple[int, Floats]:
    """A limit on one mode holds for every mode above it."""
    count = min(len(least) + _SPARE_MODES, unknowns) if len(least) else 0
    implied = np.maximum.accumulate(np.pad(least, (0, count - len(least))))
    with np.errstate(divide="ignore"):
        return count, 1 / (2 * np.pi * implied) ** 2


class Watch:
    """Chooses the rows that are near their limits now, or were lately."""

    def __init__(self, rows: Rows, variables: int) -> None:
        self._rows = rows
        self.is_coupled = variables <= _MOST_COUPLED
        """Whether member rows are watched at all."""
        self._most = 6 * variables + 40 if self.is_coupled else 40
        self._scores = np.zeros(len(rows))

    def note(self, ratios: Floats) -> None:
        """Remember an analysed design."""
        self._scores = np.maximum(np.minimum(ratios, 2 + 1e-3 * ratios), _MEMORY * self._scores)

    def choose(self, ratios: Floats) -> Integers:
        """Each group's worst rows in tension and in compression, and the worst of the rest."""
        rows, scores = self._rows, np.maximum(self._scores, ratios)
        first = 0 if self.is_coupled else rows.member_count
        ranked = first + np.argsort(-scores[first:], kind="stable")
        ranked = self._without_twins(ranked[scores[ranked] > 1e-9], scores, ratios)
        members = ranked[ranked < rows.member_count]
        _, worst = np.unique(2 * rows.owners[members] + rows.sides[members], return_index=True)
        others = ranked[ranked >= rows.member_count][: self._most // 6]
        near = ranked[: self._most]
        near = near[scores[near] > _SLACK * min(1, scores.max(initial=0))]
        modes = np.arange(rows.static_count, len(rows))
        return np.unique(np.concatenate([members[worst], others, near, modes]))

    def _without_twins(self, ranked: Integers, scores: Floats, ratios: Floats) -> Integers:
        """Symmetry repeats a row. Rows of one group that have always been equal count once."""
        owners = np.full(len(ranked), -1)
        is_member = ranked < self._rows.member_count
        owners[is_member] = self._rows.owners[ranked[is_member]]
        traits = scores[ranked] + np.pi * ratios[ranked]
        order = np.lexsort((traits, owners))
        is_twin = (np.diff(traits[order]) < 1e-10) & (np.diff(owners[order]) == 0)
        return np.delete(ranked, order[1:][is_twin])
