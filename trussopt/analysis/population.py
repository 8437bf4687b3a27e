"""Solving a whole population of designs per call."""

import numpy as np

from trussopt.analysis.factorization import SingularError
from trussopt.analysis.kernel import solve_block
from trussopt.analysis.lanes import LANES
from trussopt.analysis.skyline import best_order, build_skyline, factor_work
from trussopt.analysis.statics import solve_design
from trussopt.analysis.structure import Structure
from trussopt.arrays import Floats

_MOST_SKYLINE_WORK = 2e7
"""Beyond this a block of skylines falls out of cache, and the sparse solver is faster."""
_SPARSE_WORK = 4000.0
"""For each member: the multiplications that take as long as the sparse solver does."""


class BlockSolver:
    """Solves up to `LANES` designs at a time into arrays that it reuses.

    After `solve`, lane i of `displacements` (combinations x unknowns x lanes) and of `forces`
    (combinations x members x lanes) belongs to design i. `freedoms` names each unknown.
    """

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._order, first = best_order(structure)
        self.work = factor_work(first)
        self._skyline = None
        if self.work > _MOST_SKYLINE_WORK:
            self.work = _SPARSE_WORK * len(structure.groups)
        else:
            self._skyline = build_skyline(structure, self._order, first)
            self._matrix = _aligned(len(self._skyline.stiffness.starts) - 1, LANES)
        combinations, members = structure.misfits.shape
        self.freedoms = structure.free[self._order]
        self.displacements = _aligned(combinations, len(self._order), LANES)
        self.forces = _aligned(combinations, members, LANES)

    @property
    def is_compiled(self) -> bool:
        """Whether a full block costs no more than one design."""
        return self._skyline is not None

    def solve(self, areas: Floats, line_masses: Floats, count: int) -> None:
        """Solve the first `count` lanes of two arrays of groups x lanes."""
        if self._skyline is not None:
            arrays = (areas, line_masses, self._matrix, self.displacements, self.forces)
            solve_block(self._skyline, *arrays)
            return
        for lane in range(count):
            try:
                solution = solve_design(self._structure, areas[:, lane], line_masses[:, lane])
            except SingularError:
                self.displacements[..., lane] = self.forces[..., lane] = np.nan
            else:
                self.displacements[..., lane] = solution.free_displacements[:, self._order]
                self.forces[..., lane] = solution.forces


def _aligned(*shape: int) -> Floats:
    """Zeros that start on a cache line, so that no vector load straddles two."""
    size = int(np.prod(shape))
    padded = np.zeros(size + 8)
    start = -padded.ctypes.data % 64 // 8
    return padded[start : start + size].reshape(shape)
