import pytest

import trussopt
from builders import triangle, truss


def two_bars_between_walls(case):
    nodes = {"A": [0, 0], "B": [2, 0], "C": [6, 0]}
    document = truss(nodes, ["AB", "BC"], {"A": "xy", "B": "y", "C": "xy"})
    return trussopt.analyze(document | {"load_cases": {"P": case}}).to_dict()["cases"]["P"]


def test_heat_in_one_of_two_bars_between_walls():
    # The free growth is 0.96 mm, and the two bars together give 0.03 mm per kN.
    solved = two_bars_between_walls({"temperature": {"AB": 40}})
    assert solved["forces"] == pytest.approx({"AB": -32, "BC": -32})
    assert solved["displacements"]["B"] == pytest.approx([0.64, 0])
    assert solved["reactions"]["A"] == pytest.approx([32, 0])


def test_a_wall_that_settles_stretches_both_bars():
    solved = two_bars_between_walls({"settlement": {"C": [3, 0]}})
    assert solved["forces"] == pytest.approx({"AB": 100, "BC": 100})
    assert [solved["displacements"][node][0] for node in "ABC"] == pytest.approx([0, 1, 3])


def test_a_determinate_truss_moves_without_force():
    case = {"temperature": {"AB": 50}, "settlement": {"B": [0, -10]}}
    solved = trussopt.analyze(triangle(load_cases={"P": case}))
    assert solved.forces["P"].tolist() == pytest.approx([0, 0, 0], abs=1e-9)
    assert solved.displacements.loc[("P", "B")].tolist() == pytest.approx([4.8, -10])


def test_reactions_carry_self_weight_and_the_loads_at_supports():
    case = {"nodal": {"A": [3, -5], "C": [0, -60]}, "self_weight": [0, -1]}
    half_weight = 18 * 7.85 * 9.80665e-3 / 2
    reactions = trussopt.analyze(triangle(load_cases={"P": case})).reactions.loc["P"]
    assert reactions.loc["A"].tolist() == pytest.approx([-3, 35 + half_weight])
    assert reactions.loc["B"].tolist() == pytest.approx([0, 30 + half_weight])


def test_self_weight_follows_the_size_during_the_search():
    hanger = truss({"A": [0, 0], "B": [0, -500]}, ["AB"], {"A": "xy", "B": "x"})
    hanger["groups"]["AB"] = {"area_range": [1, 5000]}
    hanger["load_cases"] = {"P": {"nodal": {"B": [0, -50]}, "self_weight": [0, -1]}}
    found = trussopt.design(hanger | {"limits": {"tension": 100, "compression": 100}})
    assert found.design["AB"]["area"] == pytest.approx(50e3 / (100 - 250 * 7850 * 9.80665e-6))


def test_strength_and_service_are_kept_apart():
    combinations = {
        "ultimate": {"factors": {"P": 2}, "use": "strength"},
        "service": {"factors": {"P": 10}, "use": "service"},
    }
    limits = {"tension": 200, "compression": 200, "displacement": [{"max": 1000}]}
    result = trussopt.analyze(triangle(combinations=combinations, limits=limits))
    assert (result.max_ratio, result.governing.case) == (pytest.approx(0.5), "ultimate")
