"""The algorithms by name."""

import re
from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

import numpy as np

from trussopt.errors import InputError
from trussopt.problems.evaluator import Evaluator
from trussopt.search.settings import Settings, require_choice

Algorithm = Callable[[Evaluator, Settings, np.random.Generator], None]


class Entry(NamedTuple):
    """Where an algorithm is, and the penalty that it uses unless told otherwise."""

    address: str
    penalty: str = "static"
    stops_itself: bool = False
    """Whether it ends by its own test, and not after agents x iterations analyses."""


ALGORITHMS = {
    "hybrid": Entry("trussopt.search.hybrid.rounds:hybrid", stops_itself=True),
    "resize": Entry("trussopt.search.resize:resize", stops_itself=True),
    "woa": Entry("trussopt.search.woa:woa", "death"),
    "woa-scalar": Entry("trussopt.search.woa:woa_scalar", "death"),
    "mde-woa": Entry("trussopt.search.mde_woa:mde_woa"),
    "pso": Entry("trussopt.search.pso:pso"),
    "gsa": Entry("trussopt.search.gsa:gsa"),
    "de": Entry("trussopt.search.de:de"),
    "cma-es": Entry("trussopt.search.cma_es:cma_es"),
}


def entry_of(algorithm: str | Algorithm) -> Entry:
    """What is known of one of ours, of a user's `module:function`, or of a user's function."""
    if callable(algorithm):
        return Entry("")
    if isinstance(algorithm, str) and re.fullmatch(r"\w[\w.]*:\w+", algorithm):
        return Entry(algorithm)
    require_choice("algorithm", algorithm, tuple(ALGORITHMS))
    return ALGORITHMS[algorithm]


def find_algorithm(algorithm: str | Algorithm) -> Algorithm:
    """Import an algorithm. Some need slow libraries, so none is imported until it is asked for."""
    if callable(algorithm):
        return algorithm
    module, function = entry_of(algorithm).address.split(":")
    try:
        return getattr(import_module(module), function)
    except (ImportError, AttributeError) as error:
        fix = "Name a function in a module that is installed or on PYTHONPATH."
        raise InputError(f"cannot be imported: {error}", fix, "algorithm") from None
