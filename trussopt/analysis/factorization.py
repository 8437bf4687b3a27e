"""Factoring one stiffness matrix, densely when it is small and sparsely when it is not."""

from collections.abc import Callable

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from trussopt.arrays import Floats

Solve = Callable[[Floats], Floats]
"""Displacements from loads, one column per load."""

LARGEST_DENSE = 400


class SingularError(ArithmeticError):
    """The matrix is singular to working precision."""


def factor(stiffness: sparse.csc_array) -> Solve:
    """Factor a symmetric positive definite matrix once, for any number of solves."""
    if stiffness.shape[0] == 0:
        return np.zeros_like
    try:
        if stiffness.shape[0] <= LARGEST_DENSE:
            cholesky = linalg.cho_factor(stiffness.toarray(), check_finite=False)
            return lambda loads: linalg.cho_solve(cholesky, loads, check_finite=False)
        options = {"SymmetricMode": True}
        return splu(stiffness, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options).solve
    except (linalg.LinAlgError, RuntimeError) as error:
        raise SingularError from error
