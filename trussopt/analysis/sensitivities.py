"""Exact sensitivities of forces and displacements, from the factorisation of a solved design.

Growing a group's areas by a small fraction adds that fraction of its members' forces, which the
truss must then rebalance. Growing its mass per length adds self-weight. Either is one more load
on the same stiffness matrix.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from trussopt.analysis.statics import Solution
from trussopt.arrays import Floats, Integers


class Slopes(NamedTuple):
    """Responses x groups: the change per unit of log area, and per unit of mass per length."""

    by_area: Floats
    by_mass: Floats


def sensitivities(solution: Solution, combinations: Integers, responses: Integers) -> Slopes:
    """The slopes of some responses, each in its own combination.

    A response is a member's force or, counting on from the last member, a free displacement.
    """
    structure, members = solution.structure, len(solution.structure.groups)
    groups, gauges = len(solution.areas), structure.gauges[responses]
    is_force = responses < members
    owners = structure.groups[responses[is_force]]
    if len(responses) < groups * len(set(combinations.tolist())):
        # The adjoint method: one solve per response, not one per group and combination.
        slopes = _adjoint(solution, combinations, gauges)
    else:
        slopes = _direct(solution, combinations, gauges)
    stiffnesses = np.ones((len(responses), 1))
    stiffnesses[is_force, 0] = structure.rigidities[responses[is_force]] * solution.areas[owners]
    by_area = slopes.by_area * stiffnesses
    by_area[is_force, owners] += solution.forces[combinations[is_force], responses[is_force]]
    return Slopes(by_area, slopes.by_mass * stiffnesses)


def _adjoint(solution: Solution, combinations: Integers, gauges: sparse.csr_array) -> Slopes:
    structure = solution.structure
    influences = solution.solve(gauges.toarray().T)
    work = (structure.compatibility @ influences) * solution.forces[combinations].T
    by_area = -(structure.membership @ work).T
    by_mass = np.zeros_like(by_area)
    for combination in np.flatnonzero(structure.gravity.any(axis=1)):
        rows = combinations == combination
        by_mass[rows] = (structure.weight_loads[combination].T @ influences[:, rows]).T
    return Slopes(by_area, by_mass)


def _direct(solution: Solution, combinations: Integers, gauges: sparse.csr_array) -> Slopes:
    structure = solution.structure
    by_area, by_mass = np.zeros((2, len(combinations), len(solution.areas)))
    for combination in set(combinations.tolist()):
        rows = combinations == combination
        pushes = structure.group_sums(solution.forces[combination]).toarray()
        by_area[rows] = -(gauges @ solution.solve(pushes))[rows]
        if structure.gravity[combination].any():
            weights = structure.weight_loads[combination].toarray()
            by_mass[rows] = (gauges @ solution.solve(weights))[rows]
    return Slopes(by_area, by_mass)
