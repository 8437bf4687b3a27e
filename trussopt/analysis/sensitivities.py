"""Exact sensitivities of forces and displacements, from the factorisation of a solved design.

Growing a group's areas by a small fraction adds that fraction of its members' forces, which the
truss must then rebalance. Growing its mass per length adds self-weight. Either is one more load
on the same stiffness matrix.
"""

from typing import NamedTuple

import numpy as np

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
    groups = len(solution.areas)
    is_force = responses < members
    owners = structure.groups[responses[is_force]]
    if len(responses) < groups * len(set(combinations.tolist())):
        # The adjoint method: one solve per response, not one per group and combination.
        slopes = _adjoint(solution, combinations, responses)
    else:
        slopes = _direct(solution, combinations, responses)
    stiffnesses = np.ones((len(responses), 1))
    stiffnesses[is_force, 0] = structure.rigidities[responses[is_force]] * solution.areas[owners]
    by_area = slopes.by_area * stiffnesses
    by_area[is_force, owners] += solution.forces[combinations[is_force], responses[is_force]]
    return Slopes(by_area, slopes.by_mass * stiffnesses)


def _adjoint(solution: Solution, combinations: Integers, responses: Integers) -> Slopes:
    structure = solution.structure
    influences = solution.solve(structure.gauges[responses].toarray().T)
    work = (structure.compatibility @ influences) * solution.forces[combinations].T
    by_area = -(structure.membership @ work).T
    by_mass = np.zeros_like(by_area)
    for combination in np.flatnonzero(structure.gravity.any(axis=1)):
        rows = combinations == combination
        by_mass[rows] = (structure.weight_loads[combination].T @ influences[:, rows]).T
    return Slopes(by_area, by_mass)


def _direct(solution: Solution, combinations: Integers, responses: Integers) -> Slopes:
    structure, dense = solution.structure, solution.structure.dense_compatibility
    by_area, by_mass = np.zeros((2, len(combinations), len(solution.areas)))
    for combination in set(combinations.tolist()):
        rows, forces = combinations == combination, solution.forces[combination]
        if dense is None:
            pushes = structure.group_sums(forces).toarray()
        else:
            pushes = (structure.membership @ (forces[:, None] * dense)).T
        by_area[rows] = -(structure.gauges @ solution.solve(pushes))[responses[rows]]
        if structure.gravity[combination].any():
            weights = structure.weight_loads[combination].toarray()
            by_mass[rows] = (structure.gauges @ solution.solve(weights))[responses[rows]]
    return Slopes(by_area, by_mass)
