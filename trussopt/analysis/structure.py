"""The part of a truss's equations that does not depend on its sizes."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from trussopt.arrays import Floats, Integers
from trussopt.model.truss import Truss


@dataclass(frozen=True, eq=False)
class Structure:
    """Geometry and loads as matrices. A freedom is one axis of one node.

    With B the compatibility matrix and k = rigidity x area, a member's force is
    k (B u - misfit), and the free displacements u solve B' k B u = loads + B' k misfit.
    """

    dimensions: int
    free: Integers
    """The unrestrained freedoms."""
    full_compatibility: sparse.csr_array
    """Members x freedoms: elongations from displacements."""
    compatibility: sparse.csr_array
    """The same, for the free freedoms alone."""
    rigidities: Floats
    """E / L of each member."""
    groups: Integers
    group_lengths: Floats
    tributary_lengths: sparse.csr_array
    """Nodes x groups: the length of bar whose weight each node carries."""
    nodal_loads: Floats
    """Combinations x freedoms."""
    gravity: Floats
    """Combinations x axes."""
    settlements: Floats
    """Combinations x freedoms."""
    misfits: Floats
    """Combinations x members: how much too long heat and settlement make each member."""

    def loads(self, line_masses: Floats) -> Floats:
        """Nodal loads plus self-weight, as combinations x freedoms."""
        weights = self.gravity[:, None, :] * (self.tributary_lengths @ line_masses)[:, None]
        return self.nodal_loads + weights.reshape(self.nodal_loads.shape)

    def weight_loads(self, combination: int) -> sparse.csr_array:
        """Free freedoms x groups: the self-weight of a unit mass per length."""
        loads = sparse.kron(self.tributary_lengths, self.gravity[combination][:, None])
        return sparse.csr_array(loads)[self.free]

    def group_sums(self, member_forces: Floats) -> sparse.csr_array:
        """Free freedoms x groups: the nodal loads that each group's member forces balance."""
        count = len(self.groups)
        shape = (count, len(self.group_lengths))
        spread = sparse.csr_array((member_forces, self.groups, np.arange(count + 1)), shape=shape)
        return sparse.csr_array(self.compatibility.T @ spread)

    def stiffness(self, member_stiffnesses: Floats) -> sparse.csc_array:
        """The stiffness matrix of the free freedoms."""
        scaled = sparse.diags_array(member_stiffnesses) @ self.compatibility
        return sparse.csc_array(self.compatibility.T @ scaled)


def build_structure(truss: Truss) -> Structure:
    """Set up a truss's equations."""
    members, loading = truss.members, truss.loading
    compatibility = _compatibility(truss)
    free = np.flatnonzero(~truss.nodes.restrained.ravel())
    moduli = np.array([group.material.modulus for group in truss.groups])
    by_freedom = (len(loading.names), compatibility.shape[1])
    settlements = loading.settlements.reshape(by_freedom)
    halves = (np.repeat(members.lengths / 2, 2), (members.ends.ravel(), members.groups.repeat(2)))
    return Structure(
        dimensions=truss.dimensions,
        free=free,
        full_compatibility=compatibility,
        compatibility=compatibility[:, free],
        rigidities=moduli[members.groups] / members.lengths,
        groups=members.groups.copy(),
        group_lengths=np.bincount(members.groups, members.lengths, len(truss.groups)).astype(float),
        tributary_lengths=sparse.csr_array(halves, shape=(len(truss.nodes.names), len(moduli))),
        nodal_loads=loading.forces.reshape(by_freedom),
        gravity=loading.gravity,
        settlements=settlements,
        misfits=loading.thermal_strains * members.lengths - (compatibility @ settlements.T).T,
    )


def _compatibility(truss: Truss) -> sparse.csr_array:
    points, ends, axes = truss.nodes.coordinates, truss.members.ends, truss.dimensions
    cosines = (points[ends[:, 1]] - points[ends[:, 0]]) / truss.members.lengths[:, None]
    values = np.hstack([-cosines, cosines]).ravel()
    columns = (ends[:, :, None] * axes + np.arange(axes)).ravel()
    starts = np.arange(len(ends) + 1) * 2 * axes
    matrix = sparse.csr_array((values, columns, starts), shape=(len(ends), points.size))
    matrix.eliminate_zeros()
    return matrix
