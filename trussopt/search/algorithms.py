"""The algorithms by name."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

import numpy as np

from trussopt.problems.evaluator import Evaluator
from trussopt.search.settings import Settings, require_choice

Algorithm = Callable[[Evaluator, Settings, np.random.Generator], None]


class Entry(NamedTuple):
    """Where an algorithm is, and the penalty that it uses unless told otherwise."""

    address: str
    penalty: str


ALGORITHMS = {
    "woa": Entry("trussopt.search.woa:woa", "death"),
    "woa-scalar": Entry("trussopt.search.woa:woa_scalar", "death"),
}


def find_algorithm(name: str) -> Algorithm:
    """Import an algorithm. Some need slow libraries, so none is imported until it is asked for."""
    require_choice("algorithm", name, tuple(ALGORITHMS))
    module, function = ALGORITHMS[name].address.split(":")
    return getattr(import_module(module), function)


def default_penalty(name: str) -> str:
    """The penalty that an algorithm's paper uses."""
    require_choice("algorithm", name, tuple(ALGORITHMS))
    return ALGORITHMS[name].penalty
