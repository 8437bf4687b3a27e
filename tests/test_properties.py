"""What must hold for every truss."""

import copy

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import trussopt
from builders import random_truss, renumbered, rotated

seeded = settings(max_examples=25, derandomize=True, deadline=None, database=None)
seeds = st.integers(0, 10**6)
trusses = st.builds(random_truss, seeds, st.sampled_from([2, 3]), free_nodes=st.integers(2, 8))


@seeded
@given(trusses)
def test_every_node_is_in_equilibrium(model):
    model["load_cases"]["one"]["nodal"]["n0"] = [7] * len(model["nodes"]["n0"])
    points = {name: np.array(point) for name, point in model["nodes"].items()}
    for name, case in trussopt.analyze(model).to_dict()["cases"].items():
        totals = {node: np.zeros(len(point)) for node, point in points.items()}
        for applied in (model["load_cases"][name]["nodal"], case["reactions"]):
            for node, force in applied.items():
                totals[node] += force
        for member, force in case["forces"].items():
            start, end = model["members"][member]["nodes"]
            along = points[end] - points[start]
            totals[start] += force * along / np.linalg.norm(along)
            totals[end] -= force * along / np.linalg.norm(along)
        assert np.abs(list(totals.values())).max() < 1e-8


@seeded
@given(trusses)
def test_units_do_not_matter(model):
    foot, kip, pound, ksi = 0.3048, 4.4482216152605, 0.45359237, 6.894757293168361
    model["limits"] = {"tension": 100, "compression": 80, "displacement": [{"max": 5}]}
    other = copy.deepcopy(model)
    other["units"] = {"length": "ft", "force": "kip", "mass": "lb", "stress": "ksi"}
    other["units"] |= {"area": "in2", "displacement": "in"}
    other["materials"] = {"steel": {"E": 200000 / ksi, "density": 7850 / pound * foot**3}}
    other["limits"] = {"tension": 100 / ksi, "compression": 80 / ksi}
    other["limits"]["displacement"] = [{"max": 5 / 25.4}]
    other["nodes"] = {name: [x / foot for x in point] for name, point in model["nodes"].items()}
    for group in other["groups"].values():
        group["area"] /= 645.16
    for case in other["load_cases"].values():
        case["nodal"] = {name: [x / kip for x in load] for name, load in case["nodal"].items()}
    metric, imperial = trussopt.analyze(model), trussopt.analyze(other)
    assert imperial.weight * pound == approx(metric.weight)
    assert imperial.max_ratio == approx(metric.max_ratio)
    assert imperial.response.stresses * ksi == approx(metric.response.stresses)
    assert imperial.response.reactions * kip == approx(metric.response.reactions)
    assert imperial.response.displacements * 25.4 == approx(metric.response.displacements)


@seeded
@given(trusses, seeds)
def test_rotation_does_not_matter(model, seed):
    turned, rotation = rotated(model, seed)
    before, after = trussopt.analyze(model).response, trussopt.analyze(turned).response
    assert after.forces == approx(before.forces)
    assert after.displacements == approx(before.displacements @ rotation.T)


@seeded
@given(trusses, seeds)
def test_numbering_does_not_matter(model, seed):
    before, after = trussopt.analyze(model), trussopt.analyze(renumbered(model, seed))
    for table in ("forces", "displacements", "reactions"):
        expected = getattr(before, table)
        assert getattr(after, table).loc[expected.index].to_numpy() == approx(expected.to_numpy())
