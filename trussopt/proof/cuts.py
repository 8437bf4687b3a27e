"""Cuts from energy, for where displacements govern.

With F the flexibility, f the loads and c a unit load, a displacement is c'F f = p'F p - q'F q,
where p and q are half the sum and the difference of s f and c / s. Least potential energy bounds
the first term from below, linearly in the areas. Least complementary energy bounds the second
from above, linearly in their reciprocals. Both are exact at the design that gives the trial field.
"""

import numpy as np

from trussopt.arrays import Floats
from trussopt.proof.scaled import Equations, flexibility

_AT_ONCE = 2


def displacement_cuts(equations: Equations, sizes: Floats, spans: Floats) -> list[Floats]:
    """Cuts for the displacements that a blend of sizes breaks most.

    `spans` is least and greatest x area and mass x groups, in the box where the cuts must hold.
    """
    areas, _, masses = sizes
    inverse, error = flexibility(equations, areas)
    loads = equations.loads + equations.weight_loads @ masses
    moves = loads @ inverse
    # Heat and settlement load a truss through its own stiffness, which these cuts leave out.
    ratios = np.abs(moves) / equations.allowed * ~equations.misfits.any(axis=1, keepdims=True)
    cuts = []
    for flat in np.argsort(-ratios, axis=None)[:_AT_ONCE].tolist():
        case, unknown = divmod(flat, ratios.shape[1])
        if ratios[case, unknown] > 1 + 1e-7:
            sign, limit = np.sign(moves[case, unknown]), equations.allowed[case, unknown]
            scale = (inverse[unknown, unknown] / (moves[case] @ loads[case])) ** 0.25
            pair = scale * moves[case], sign * inverse[unknown] / scale
            p, q = (_energies(equations, areas, (pair[0] + side * pair[1]) / 2) for side in (1, -1))
            slopes, doubt = _self_weight(equations, case, unknown, spans)
            spare = doubt @ np.abs(spans[:, 1] - masses).max(axis=0) + 1e3 * error * (p + q).sum()
            most = limit - 2 * p.sum() + sign * slopes @ masses + spare
            cuts.append(np.concatenate([-p / areas, -q * areas, sign * slopes, [most]]) / limit)
    return cuts


def _energies(equations: Equations, areas: Floats, moves: Floats) -> Floats:
    stretches = equations.compatibility @ moves
    return areas * np.bincount(equations.groups, stretches**2 / equations.flexibilities, len(areas))


def _self_weight(
    equations: Equations, case: int, unknown: int, spans: Floats
) -> tuple[Floats, Floats]:
    """The displacement per unit of each group's mass, give or take, for any design in the box."""
    loads = equations.weight_loads[case]
    if not loads.any():
        return np.zeros(loads.shape[1]), np.zeros(loads.shape[1])
    (soft, error), (stiff, _) = (flexibility(equations, areas) for areas in spans[:, 0])
    spread = soft * (1 + error) - stiff * (1 - error)
    doubt = np.sqrt(np.abs(spread[unknown, unknown] * (loads * (spread @ loads)).sum(axis=0))) / 2
    return (soft[unknown] + stiff[unknown]) @ loads / 2, doubt
