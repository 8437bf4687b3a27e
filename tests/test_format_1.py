"""Stored files of format 1. Never edit them to make a later version pass."""

import json

import pytest

import trussopt
from builders import ROOT, strict_json

STORED = ROOT / "tests/data/format-1"


def keys_of(value, path=""):
    entries = value.items() if isinstance(value, dict) else ()
    return {
        key
        for name, item in entries
        for key in {f"{path}.{name}", *keys_of(item, f"{path}.{name}")}
    }


@pytest.mark.parametrize("name", ["truss", "formula"])
def test_a_stored_result_analyses_to_its_own_figures(name):
    stored = json.loads((STORED / f"{name}-result.json").read_text())
    analysis = trussopt.analyze(STORED / f"{name}.json", STORED / f"{name}-result.json")
    assert analysis.feasible
    assert not analysis.warnings
    figures = (stored["objective"], stored["max_ratio"])
    assert (analysis.objective, analysis.max_ratio) == pytest.approx(figures, rel=1e-9)


@pytest.mark.parametrize("name", ["truss", "formula"])
def test_a_new_result_has_every_key_of_the_stored_one(run, name):
    stored = json.loads((STORED / f"{name}-result.json").read_text())
    assert keys_of(stored) <= keys_of(
        strict_json(run("design", STORED / f"{name}.json", "--json").stdout)
    )
