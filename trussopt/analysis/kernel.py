"""The compiled kernel: assemble, factor and solve a block of designs at once.

The design is the last axis of every array and the innermost loop of every step, so each step
compiles to vector instructions. One factorisation, K = L D L', serves all the combinations.
"""

from trussopt.analysis.skyline import Skyline, Terms
from trussopt.arrays import Floats, Integers
from trussopt.compiled import compiled

LANES = 32
"""Designs in a block. A constant, so that the compiler knows the length of the inner loops."""


@compiled
def solve_block(
    skyline: Skyline,
    areas: Floats,
    line_masses: Floats,
    matrix: Floats,
    displacements: Floats,
    forces: Floats,
) -> None:
    """Fill `displacements` (combinations x unknowns x lanes) and `forces` (… x members x …).

    `areas` and `line_masses` are groups x lanes; `matrix` is scratch space.
    """
    matrix[:] = 0.0
    _add_terms(skyline.stiffness, 0, areas, matrix)
    _factor(skyline.first, skyline.offsets, matrix)
    count = len(skyline.first)
    for combination in range(len(skyline.loads)):
        vector = displacements[combination]
        for row in range(count):
            for lane in range(LANES):
                vector[row, lane] = skyline.loads[combination, row]
        _add_terms(skyline.area_loads, combination * count, areas, vector)
        _add_terms(skyline.mass_loads, combination * count, line_masses, vector)
        _substitute(skyline.first, skyline.offsets, matrix, vector)
        _recover_forces(skyline, combination, areas, vector, forces[combination])


@compiled
def _add_terms(terms: Terms, start: int, sizes: Floats, result: Floats) -> None:
    for row in range(len(result)):
        for term in range(terms.starts[start + row], terms.starts[start + row + 1]):
            value, column = terms.values[term], terms.columns[term]
            for lane in range(LANES):
                result[row, lane] += value * sizes[column, lane]


@compiled
def _factor(first: Integers, offsets: Integers, matrix: Floats) -> None:
    """Overwrite the matrix with L, and its diagonal with the reciprocal of D."""
    for row in range(len(first)):
        here = offsets[row]
        for column in range(first[row], row):
            there = offsets[column]
            for inner in range(max(first[row], first[column]), column):
                for lane in range(LANES):
                    matrix[here + column, lane] -= (
                        matrix[here + inner, lane] * matrix[there + inner, lane]
                    )
        for column in range(first[row], row):
            pivot = offsets[column] + column
            for lane in range(LANES):
                entry = matrix[here + column, lane]
                multiplier = entry * matrix[pivot, lane]
                matrix[here + column, lane] = multiplier
                matrix[here + row, lane] -= multiplier * entry
        for lane in range(LANES):
            matrix[here + row, lane] = 1.0 / matrix[here + row, lane]


@compiled
def _substitute(first: Integers, offsets: Integers, matrix: Floats, vector: Floats) -> None:
    """Overwrite loads with displacements."""
    for row in range(len(first)):
        for column in range(first[row], row):
            for lane in range(LANES):
                vector[row, lane] -= matrix[offsets[row] + column, lane] * vector[column, lane]
    for row in range(len(first)):
        for lane in range(LANES):
            vector[row, lane] *= matrix[offsets[row] + row, lane]
    for row in range(len(first) - 1, 0, -1):
        for column in range(first[row], row):
            for lane in range(LANES):
                vector[column, lane] -= matrix[offsets[row] + column, lane] * vector[row, lane]


@compiled
def _recover_forces(
    skyline: Skyline, combination: int, areas: Floats, displacements: Floats, forces: Floats
) -> None:
    for member in range(len(forces)):
        for lane in range(LANES):
            forces[member, lane] = -skyline.misfits[combination, member]
    _add_terms(skyline.elongations, 0, displacements, forces)
    for member in range(len(forces)):
        rigidity, group = skyline.rigidities[member], skyline.groups[member]
        for lane in range(LANES):
            forces[member, lane] *= rigidity * areas[group, lane]
