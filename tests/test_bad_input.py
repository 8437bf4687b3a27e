"""Bad input exits 2 with the file, the place and the fix."""

import json

import pytest

import trussopt
from builders import bundled, triangle, truss

LIMITS = {"tension": 100, "compression": 100}


def changed(path, value):
    document = parent = triangle(limits=LIMITS)
    *parents, last = path.split(".")
    for key in parents:
        parent = parent[key]
    parent[last] = value
    return document


@pytest.mark.parametrize(
    ("path", "value", "expected"),
    [
        ("limits.tensoin", 1, ["limits.tensoin", 'Did you mean "tension"']),
        ("limits.displacement", [{"mx": 1}], ["displacement[0].mx", 'Did you mean "max"']),
        ("members.AB.grop", "x", ["members.AB.grop", 'Did you mean "group"']),
        ("limts", {}, ['Did you mean "limits"']),
        ("units.length", "yd", ["units.length", "mm, cm, m, in, ft"]),
        ("units.density", "kN/m3", ["units.density", "mass per volume"]),
        ("format", 2, ['format "2"', "Upgrade"]),
        ("members.AB.nodes", ["A", "Q"], ["members.AB.nodes", 'no node "Q"']),
        ("members.AB.nodes", ["A"], ["members.AB.nodes", "at least 2"]),
        ("members.AB.group", "ABB", ["members.AB.group", 'Did you mean "AB"']),
        ("groups.AB", {"section": "444"}, ["groups.AB.section", 'Did you mean "44"']),
        ("groups.AB", {"catalog": "aisc64"}, ["groups.AB.catalog", 'Did you mean "aisc-64"']),
        ("groups.AB", {"catalog": "no.csv"}, ["groups.AB.catalog", "relative to the model"]),
        ("groups.AB", {}, ["groups.AB", "no size"]),
        ("groups.AB", {"areas": [1], "area_range": [1, 2]}, ["groups.AB", "Keep one"]),
        ("groups.AB", {"area_range": [2, 1]}, ["groups.AB.area_range", "downward"]),
        ("groups.AB", {"areas": [5]}, ["no size is given", '"AB"', "--design"]),
        ("groups.AB.material", "oak", ["groups.AB.material", "steel"]),
        ("nodes.C", [0, 0], ["members.AC", "zero length"]),
        ("nodes.C", [4, 3, 0], ["nodes.C", "2D"]),
        ("nodes.C", [4, True], ["nodes.C[1]", "not a number"]),
        ("nodes.C", [4, float("nan")], ["nodes.C[1]", "finite"]),
        ("nodes.C", [4, "1,250"], ["nodes.C[1]", "thousands"]),
        ("materials.steel.E", -1, ["materials.steel.E", "positive"]),
        ("limits.compression", -100, ["limits.compression", "positive"]),
        ("supports.B", "z", ["supports.B", '"xy"']),
        ("load_cases.P.nodal", {"C": [0, 1, 2]}, ["load_cases.P.nodal.C", "2 components"]),
        ("load_cases.P.settlement", {"C": [0, 1]}, ["settlement.C", "not supported in y"]),
        ("load_cases", {}, ["load_cases", "no loads"]),
        ("combinations", {"S": {"factors": {"Q": 1}}}, ["combinations.S.factors", '"Q"']),
        ("combinations", {"S": {"factors": {"P": 1}, "use": "service"}}, ["member limits"]),
        ("supports", {}, ["unstable", "supports are missing"]),
        ("supports", {"A": "y", "B": "y"}, ["supports are missing", '"C" in x']),
        ("nodes.D", [9, 9], ["unstable", '"D" in x and y']),
        ("nodes.C", [4, 0], ["unstable", 'move: "C" in y.']),
    ],
)
def test_bad_value(run, save, path, value, expected):
    outcome = run("analyze", save(changed(path, value)), "--json")
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    for text in ("model.json", *expected):
        assert text in outcome.stderr


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('{\n"a": 1\n"b": 2}', "line 3"),
        ('{"nodes": {\n"A": 1,\n"A": 2}}', 'line 3: the key "A" is repeated'),
        ("", "empty"),
        ("[1]", "JSON object"),
        ("[" * 100000, "nested deeper"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a text file"),
    ],
    ids=["broken", "repeated", "empty", "list", "deep", "binary"],
)
def test_bad_file(run, save, text, expected):
    outcome = run("design", save(text))
    assert outcome.exit_code == 2
    assert "model.json" in outcome.stderr
    assert expected in outcome.stderr


@pytest.mark.parametrize(
    "words",
    [
        ["--runs", "0"],
        ["--seed", "-1"],
        ["--agents", "0"],
        ["--time-limit", "nan"],
        ["--algorithm", "wao"],
        ["--penalty-weight", "-1"],
    ],
)
def test_bad_option(run, words):
    outcome = run("design", "15bar", *words)
    assert outcome.exit_code == 2
    assert words[0][2:].replace("-", "_") in outcome.stderr


def test_unknown_model_suggests_a_bundled_one(run):
    assert 'bundled model "52bar"' in run("design", "52-bar").stderr


def test_a_storey_with_no_diagonals_sways():
    model = bundled("52bar")
    for member in range(31, 37):
        model["members"][str(member)]["nodes"] = ["9", "13"]
    with pytest.raises(trussopt.UnstableError) as caught:
        trussopt.design(model)
    assert ", ".join(f'"{node}" in x' for node in range(13, 21)) in str(caught.value)
    assert '"12"' not in str(caught.value)
    assert "supports are missing" not in str(caught.value)


def test_a_slanted_mechanism_gives_its_direction():
    model = truss({"A": [0, 0], "B": [3, 4], "C": [6, 8]}, ["AB", "BC"], {"A": "xy", "C": "xy"})
    with pytest.raises(trussopt.UnstableError, match=r'"B" along \(x 0.8, y -0.6\)'):
        trussopt.analyze(model)


def test_a_long_slender_girder_is_stable():
    bays, model = 1000, triangle(groups={"all": {"area": 1000}})
    model["nodes"] = {str(node): [node / 2, node % 2] for node in range(2 * bays + 1)}
    pairs = [(node, node + step) for step in (1, 2) for node in range(2 * bays + 1 - step)]
    model["members"] = {str(pair): {"nodes": list(pair), "group": "all"} for pair in pairs}
    model["supports"] = {"0": "xy", str(2 * bays): "y"}
    model["load_cases"] = {"P": {"nodal": {str(bays): [0, -4]}}}
    assert trussopt.analyze(model).forces.min().min() == pytest.approx(-4 * bays / 4)


def test_coincident_nodes_and_duplicate_members_are_warnings(run, save):
    model = triangle(limits=LIMITS)
    model["nodes"]["D"], model["supports"]["D"] = [0, 0], "xy"
    model["members"]["again"] = {"nodes": ["B", "A"], "group": "AB"}
    outcome = run("analyze", save(model), "--json")
    assert outcome.exit_code == 0
    assert '"A" with "D"' in outcome.stderr
    assert '"AB" with "again"' in outcome.stderr
    assert json.loads(outcome.stdout)["cases"]["P"]["forces"]["again"] == pytest.approx(20)


@pytest.mark.parametrize(
    ("design", "expected"),
    [
        ({"XY": 1}, 'no group "XY"'),
        ({"AB": -1}, "design.AB"),
        ({"AB": {"area": 5, "section": "44"}}, "has 4658"),
        ({"format": 7, "design": {}}, "newer"),
    ],
)
def test_bad_design_file(run, save, design, expected):
    outcome = run("analyze", save(triangle()), "--design", save(design, "result.json"))
    assert outcome.exit_code == 2
    assert "result.json" in outcome.stderr
    assert expected in outcome.stderr
