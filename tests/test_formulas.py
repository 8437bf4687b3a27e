import math

import pytest
from pytest import approx

import trussopt
from builders import strict_json
from trussopt import InputError

CAN = {
    "kind": "formula",
    "variables": {
        "r": {"range": [1, 10]},
        "h": {"range": [1, 20], "step": 0.5},
        "t": {"values": [0.03, 0.02]},
    },
    "constants": {"needed": 330},
    "define": {"volume": "pi * r**2 * h"},
    "minimize": "2 * pi * r * (r + h) * t",
    "constraints": {"capacity": "volume >= needed"},
}


def formula(minimize="x", **more):
    variables = {"x": {"range": [-5, 5], "value": 2}}
    return {"kind": "formula", "variables": variables, "minimize": minimize} | more


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + x^3 * 2", 17),
        ("-x^2", -4),
        ("x ** -1", 0.5),
        ("x^3^2", 512),
        ("12 / x / 3 - 1 - 1", 0),
        ("max(x, 7, 3) + min(x, 1)", 8),
        ("atan2(x, x) * 4", math.pi),
        ("hypot(1.5 * x, 4) − ln(e) × .5e1", 0),
        ("+".join(["x"] * 5000), 10_000),
    ],
    ids=lambda value: str(value)[:30],
)
def test_arithmetic(text, expected):
    assert trussopt.analyze(formula(text)).objective == approx(expected, abs=1e-12)


def test_names_that_python_reserves_and_definitions_in_any_order():
    model = formula("lambda + e", define={"lambda": "in * 2", "in": "x + 1"}, constants={"e": 10})
    assert trussopt.analyze(model).objective == 16


@pytest.mark.parametrize(
    ("rule", "ratio"),
    [("x <= 4", 0.5), ("x >= 4", 1.5), ("x <= -4", 2.5), ("x <= 0", 3), ("x ≥ 0", -1)],
)
def test_a_constraints_ratio(rule, ratio):
    analysis = trussopt.analyze(formula(constraints={"rule": rule}))
    assert (analysis.max_ratio, analysis.feasible) == (ratio, ratio <= 1)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("__import__('os').system('touch made')", "no function"),
        ("x.__class__", 'unexpected "."'),
        ("[x for x in x]", 'unexpected "["'),
        ("x if x else 1", 'unexpected "if"'),
        ("2 x", "operator"),
        ("(x", "ends early"),
        ("", "ends early"),
        ("sqrt(x, x)", "given 2 values"),
        ("sqr(x)", 'Did you mean "sqrt"'),
        ("x * ip", "not defined"),
        ("9**9**9**9", "runaway power"),
        ("x**(10**9)", "runaway power"),
        ("x + 1 / 0", "not a finite number"),
        ("(" * 500 + "x" + ")" * 500, "nested deeper"),
        ("-" * 500 + "x", "nested deeper"),
        ("x+" * 50_000 + "x", "over the limit"),
    ],
    ids=lambda value: value[:25],
)
def test_a_bad_expression_is_refused_on_loading(text, expected, tmp_path):
    with pytest.raises(InputError) as caught:
        trussopt.load(formula(text))
    assert expected in str(caught.value)
    assert caught.value.place == "minimize"
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"define": {"a": "b", "b": "a"}}, "circle"),
        ({"constants": {"x": 1}}, 'also in "variables"'),
        ({"constraints": {"c": "x == 1"}}, "constraints.c"),
        ({"constraints": {"c": "0 <= x <= 1"}}, "one comparison"),
        ({"constraint": {"c": "x <= 1"}}, 'Did you mean "constraints"'),
        ({"variables": {"x": {"range": [2, 1]}}}, "downward"),
        ({"variables": {"x": {}}}, "range or a list"),
        ({"variables": {"x y": {"values": [1]}}}, "cannot be used"),
        ({"kind": "fromula"}, 'Did you mean "formula"'),
    ],
)
def test_a_bad_model_exits_2(run, save, change, expected):
    outcome = run("design", save(formula() | change))
    assert outcome.exit_code == 2
    assert expected in outcome.stderr


def test_what_is_not_a_number_is_infeasible(run, save):
    result = trussopt.design(formula("sqrt(x - 1)"), algorithm="woa")
    assert result.feasible
    assert result.design["x"] == approx(1, abs=1e-2)
    for model in (formula("sqrt(x - 9)"), formula(constraints={"c": "log(x - 9) <= 1"})):
        outcome = run("design", save(model), "--json", "--iterations", 5)
        assert (outcome.exit_code, strict_json(outcome.stdout)["feasible"]) == (1, False)


def test_mixed_variables_agree_with_trying_every_height(run, save):
    heights = [1 + step / 2 for step in range(39)]
    radii = [math.sqrt(330 / math.pi / height) for height in heights]
    best = min((2 * math.pi * r * (r + h) * 0.02, h) for r, h in zip(radii, heights, strict=True))
    options = ("--algorithm", "de", "--json", "--out", "out")
    result = strict_json(run("design", save(CAN), *options).stdout)
    assert result["objective"] == approx(best[0], rel=1e-6)
    assert (result["design"]["h"], result["design"]["t"]) == (best[1], 0.02)
    again = strict_json(
        run("analyze", "model.json", "--design", "out/result.json", "--json").stdout
    )
    assert again["objective"] == result["objective"]
    assert again["defined"]["volume"] == approx(330)


def test_steps_are_the_numbers_that_a_user_would_write():
    model = formula("(x - 0.31)^2", variables={"x": {"range": [0, 1], "step": 0.1}})
    assert trussopt.design(model, algorithm="woa", iterations=20).design["x"] == 0.3
    assert "not one of its choices" in trussopt.analyze(model, {"x": 0.31}).warnings[0]


@pytest.mark.parametrize(
    ("name", "design", "objective", "active"),
    [
        # The designs of Luo and Shi (2018), Tables 8, 10 and 12. The vessel's printed R and L
        # are rounded enough to move the last digit, so they come from its active constraints.
        (
            "pressure-vessel",
            {"Ts": 0.8125, "Th": 0.4375, "R": 0.8125 / 0.0193, "L": 176.6365958},
            "6059.7143",
            2,
        ),
        ("spring", {"d": 0.0517045, "D": 0.357089, "N": 11.2673}, "0.012665", 2),
        ("welded-beam", {"h": 0.20573, "l": 3.47049, "t": 9.03662, "b": 0.20573}, "1.7248", 4),
    ],
)
def test_published_optima(name, design, objective, active):
    analysis = trussopt.analyze(name, design)
    assert str(analysis.objective).startswith(objective)
    assert analysis.max_ratio == approx(1, abs=1e-5)
    assert (analysis.constraints["ratio"] > 0.9999).sum() == active
