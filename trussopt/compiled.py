"""Compiling the hot loops with Numba: cached, announced, and safe in a read-only install."""

import logging
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

_log = logging.getLogger("trussopt")


class _Announcer(event.Listener):  # type: ignore[misc]
    """Explains the pause, once, when a function of ours is not in the cache."""

    announced = False

    def on_start(self, compilation: Any) -> None:
        module = compilation.data["dispatcher"].py_func.__module__ or ""
        if module.startswith("trussopt") and not self.announced:
            self.announced = True
            _log.info("Compiling the solver. This takes a few seconds, and is then cached.")

    def on_end(self, compilation: Any) -> None:
        """Numba requires both methods; there is nothing to add at the end."""


event.register("numba:compile", _Announcer())


def compiled(function: Function) -> Function:
    """Compile on first use. Division by zero gives infinity, as it does in NumPy."""
    return _compile(function, {"contract"})


def compiled_loosely(function: Function) -> Function:
    """The same for finite numbers only, with sums in any order so that they vectorise."""
    return _compile(function, {"contract", "reassoc", "nnan", "nsz"})


def _compile(function: Function, liberties: set[str]) -> Function:
    options = {"error_model": "numpy", "fastmath": liberties, "nogil": True}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        # Neither the install nor the user's cache folder is writable.
        return cast(Function, numba.njit(**options)(function))
