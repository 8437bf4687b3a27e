"""Bounding one box of designs, and splitting it."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from trussopt.arrays import Booleans, Floats
from trussopt.problems.sizing import Point
from trussopt.problems.truss import TrussProblem
from trussopt.proof.bound import group_fault
from trussopt.proof.cuts import displacement_cuts
from trussopt.proof.enumeration import lighter_designs
from trussopt.proof.linear_program import Answer
from trussopt.proof.options import Options, design_of, gather
from trussopt.proof.ranges import OPEN, TOO_FLEXIBLE, Ranges, tighten, widest
from trussopt.proof.relaxation import Relaxation, Relaxed
from trussopt.proof.scaled import Scales

_GRID = np.linspace(0, 1, 5)
_POINT = 1e-8
"""A continuous range narrower than this, in log area, is not split again."""
_CUT_ROUNDS = 2
import os

T = float(os.environ.get("T", 0.5))
MODE = int(os.environ.get("MODE", 0))
MOST_LISTED = int(os.environ.get("EN", 600))
_CUT_ROUNDS = int(os.environ.get("CR", 2))


class Box(NamedTuple):
    """Some designs, and what is known of the feasible ones among them."""

    bound: float
    live: Booleans
    """Which options are left."""
    areas: Floats
    """Least and greatest x variables, in the model's units; used for continuous groups."""
    ranges: Ranges
    cuts: Floats
    basis: Any = None

    @property
    def size(self) -> int:
        """About how many bytes it takes."""
        return 1000 + 2 * sum(
            part.nbytes for part in (self.live, self.areas, self.cuts, *self.ranges)
        )


class Splitter:
    """One thread's tools. `attempt` analyses designs, and keeps any that is lighter."""

    def __init__(
        self, problem: TrussProblem, start: Point, attempt: Callable[[TrussProblem, Floats], None]
    ) -> None:
        self._problem, self._sizing, self._attempt = problem, problem.sizing(), attempt
        self._scales, self._weight = Scales.of(start), start.weight
        self._equations, space = self._scales.equations(self._sizing), problem.space
        self._listed = problem.choices.tables.continuous == 0
        self._free = np.flatnonzero(~space.discrete).tolist()
        self._all_areas = np.array([space.lower, space.upper])
        self._options = self._options_of(self._all_areas)
        has_cuts = np.isfinite(self._equations.allowed).any()
        self._cut_count = min(len(self._listed) + 6, 40) if has_cuts else 0
        self._relaxation = Relaxation(
            self._equations, self._options, self._sizing.bars.group, self._cut_count
        )
        self._most_listed = MOST_LISTED // 20 + 1 if self._sizing.rows.mode_count else MOST_LISTED
        self.fault = ""
        """Why the latest box was empty, if that can be told."""

    def whole(self) -> Box:
        """The box of every design."""
        options, cuts = self._options, np.zeros((self._cut_count, 3 * len(self._listed) + 1))
        live, cuts[:, -1] = np.ones(len(options.areas), dtype=bool), np.inf
        least = options.least(options.weights, live).sum() * self._weight
        return Box(float(least), live, self._all_areas, widest(self._equations, options), cuts)

    def _options_of(self, areas: Floats) -> Options:
        grids = {at: areas[0, at] * (areas[1, at] / areas[0, at]) ** _GRID for at in self._free}
        options = self._scales.options(gather(self._sizing, grids))
        return options._replace(weights=options.weights / self._weight)

    def split(self, box: Box, cutoff: float, seconds: float) -> list[Box]:
        """The parts that may hold a design lighter than `cutoff`; one if it cannot be split."""
        options = self._options_of(box.areas) if self._free else self._options
        box, cutoff = (
            box._replace(live=box.live.copy(), ranges=box.ranges.copy()),
            cutoff / self._weight,
        )
        verdict = tighten(self._equations, options, self._listed, box.live, box.ranges, cutoff)
        self.fault = "the displacement limits cannot be met" if verdict == TOO_FLEXIBLE else ""
        self.fault = group_fault(self._sizing, verdict) if verdict >= 0 else self.fault
        if verdict != OPEN or self._is_tried_in_full(options, box.live, cutoff):
            return []
        box, answer = self._relax(options, box, cutoff, seconds)
        if box.bound >= cutoff * self._weight:
            return []
        if answer.values is None or answer.reduced_costs is None:
            return self._halves(options, box, None)
        relaxed = self._relaxation.unpack(answer.values)
        box = self._without_costly(options, box, answer.reduced_costs, cutoff - answer.bound)
        if relaxed.shares.max() > 0 and (cutoff == np.inf or self._free):
            self._attempt(
                self._problem, design_of(self._sizing, self._real(options), relaxed.shares)[None]
            )
        return self._halves(options, box, relaxed)

    def _real(self, options: Options) -> Options:
        return options._replace(areas=options.areas * self._scales.area)

    def _is_tried_in_full(self, options: Options, live: Booleans, cutoff: float) -> bool:
        designs = None if self._free else lighter_designs(options, live, cutoff, self._most_listed)
        if designs is not None:
            self._attempt(self._problem, designs[:, self._problem.choices.groups].astype(float))
        return designs is not None

    def _relax(
        self, options: Options, box: Box, cutoff: float, seconds: float
    ) -> tuple[Box, Answer]:
        """Solve, and solve again with new cuts while they shut out the solution."""
        for _ in range(_CUT_ROUNDS):
            answer = self._relaxation.solve(
                options, box.live, box.ranges, box.cuts, box.basis, seconds
            )
            box = box._replace(
                bound=max(box.bound, answer.bound * self._weight), basis=answer.basis
            )
            if (
                answer.bound >= cutoff
                or answer.values is None
                or answer.duals is None
                or not self._cut_count
            ):
                break
            ends = (options.least, options.most)
            spans = np.array(
                [[end(row, box.live) for row in (options.areas, options.masses)] for end in ends]
            )
            sizes = self._relaxation.unpack(answer.values).sizes
            sizes[0] = np.clip(sizes[0], *spans[:, 0])
            new = [
                cut
                for cut in displacement_cuts(self._equations, sizes, spans)
                if cut[:-1] @ sizes.ravel() > cut[-1]
            ]
            if not new:
                break
            cuts = box.cuts.copy()
            slack = cuts[:, -1] - cuts[:, :-1] @ sizes.ravel()
            cuts[np.argsort(-slack)[: len(new)]] = new
            box = box._replace(cuts=cuts)
        return box, answer

    def _without_costly(
        self, options: Options, box: Box, reduced_costs: Floats, spare: float
    ) -> Box:
        """An option whose reduced cost alone takes the bound past the cutoff is of no use."""
        is_cheap = reduced_costs[: len(box.live)] < spare
        return box._replace(live=box.live & (is_cheap | ~self._listed[options.groups]))

    def _halves(self, options: Options, box: Box, relaxed: Relaxed | None) -> list[Box]:
        low, high = (end(options.areas, box.live) for end in (options.least, options.most))
        counts = np.bincount(options.groups, box.live)
        if not counts.all():
            return []
        can_split = np.where(self._listed, counts > 1, np.log(high / low) > _POINT)
        if not can_split.any():
            return [] if self._is_tried_in_full(options, box.live, np.inf) else [box]
        scores = 1e-6 * (
            options.most(options.weights, box.live) - options.least(options.weights, box.live)
        )
        middle = np.sqrt(low * high)
        if relaxed is not None:
            scores += self._errors(options, relaxed, low, high)
            middle = middle ** (1 - T) * np.clip(relaxed.sizes[0], low, high) ** T
        group = int(np.where(can_split, scores, -1).argmax())
        if not self._listed[group]:
            variable = self._sizing.variable_of[group]
            lower, upper = box.areas.copy(), box.areas.copy()
            lower[1, variable] = upper[0, variable] = (
                middle[group] / low[group] * box.areas[0, variable]
            )
            return [box._replace(areas=lower), box._replace(areas=upper)]
        own = np.flatnonzero(box.live & (options.groups == group))
        cut = np.clip(np.searchsorted(options.areas[own], middle[group]), 1, len(own) - 1)
        lower_half, upper_half = box.live.copy(), box.live.copy()
        lower_half[own[cut:]] = upper_half[own[:cut]] = False
        return [box._replace(live=lower_half), box._replace(live=upper_half)]

    def _errors(self, options: Options, relaxed: Relaxed, low: Floats, high: Floats) -> Floats:
        """How far each group is from obeying force = area x stress with one real size."""
        groups, (areas, reciprocals, _) = self._equations.groups, relaxed.sizes
        weights = np.bincount(options.groups, relaxed.shares * options.weights)
        misses = np.abs(relaxed.forces - areas[groups] * relaxed.stresses).sum(axis=0)
        spread = np.bincount(
            options.groups, relaxed.shares * np.abs(options.areas - areas[options.groups])
        )
        lengths = self._equations.flexibilities / len(groups)
        if MODE == 0:
            return (
                np.bincount(groups, misses * lengths, len(areas)) + 0.1 * weights * spread / areas
            )
        if MODE == 1:
            return (
                np.bincount(groups, misses * lengths, len(areas)) / areas
                + 0.1 * weights * spread / areas
            )
        if MODE == 2:
            return weights * np.log(high / low)
        if MODE == 3:
            return (
                np.bincount(groups, misses * lengths, len(areas)) * np.log(high / low)
                + 0.1 * weights * spread / areas
            )
        if MODE == 4:
            return np.bincount(groups, misses * lengths, len(areas)) + weights * spread / areas
        return (
            np.bincount(groups, misses * lengths, len(areas)) / np.sqrt(areas)
            + 0.3 * weights * spread / areas
        )
