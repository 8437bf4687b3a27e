"""Saving each finished run as it ends, so that an interrupted study resumes."""

import hashlib
import json
import logging
from contextlib import suppress
from dataclasses import asdict
from functools import cache, lru_cache
from pathlib import Path

import numpy as np
import scipy

from trussopt.formats.files import write_text
from trussopt.model.standard_functions import StandardFunction
from trussopt.model.truss import Truss
from trussopt.problems.evaluator import Bound
from trussopt.runs.single import Run
from trussopt.runs.tasks import Subject, Task
from trussopt.search.algorithms import ALGORITHMS

_log = logging.getLogger("trussopt")


class Checkpoint:
    """A file of one run a line, under a key that covers everything that could change the run."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._lines: dict[str, str] = {}
        self._used: set[str] = set()
        with suppress(OSError):
            pairs = (line.partition(" ") for line in path.read_text(errors="replace").splitlines())
            self._lines = {key: text for key, _, text in pairs if text}

    def find(self, task: Task) -> Run | None:
        """A task's saved run. A line that a crash cut short counts as absent."""
        key = _key(task)
        self._used.add(key)
        try:
            fields = json.loads(self._lines[key])
            history, bound = tuple(map(tuple, fields["history"])), fields["bound"]
            return Run(**fields | {"history": history, "bound": bound and Bound(*bound)})
        except (KeyError, TypeError, ValueError):
            return None

    def save(self, task: Task, run: Run) -> None:
        """Append a run, unless it was cut short. A full disk must not end the study."""
        if run.complete and (key := _key(task)):
            try:
                self._path.parent.mkdir(parents=True, exist_ok=True)
                with self._path.open("a") as stream:
                    stream.write(f"\n{key} {json.dumps(vars(run), default=lambda n: n.item())}")
            except OSError as error:
                _log.warning("A run could not be saved in %s: %s", self._path, error.strerror)

    def clear(self) -> None:
        """Forget this study's runs, now that it is done. Those of other studies stay."""
        others = [f"{key} {text}" for key, text in self._lines.items() if key not in self._used]
        if others:
            write_text(self._path, "\n".join(others))
        else:
            self._path.unlink(missing_ok=True)


def _key(task: Task) -> str:
    """Empty for a user's own algorithm, whose code may change unseen."""
    if not isinstance(task.plan.algorithm, str) or task.plan.algorithm not in ALGORITHMS:
        return ""
    libraries = (np.__version__, scipy.__version__)
    return _digest(
        (program_digest(), libraries, _model_digest(task.subject), asdict(task.plan), task.seed)
    )


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode(errors="backslashreplace")).hexdigest()[:32]


@lru_cache(maxsize=64)
def _model_digest(subject: Subject) -> str:
    model = subject.model
    if isinstance(model, StandardFunction):
        return _digest(model)
    # A truss's groups hold the sections that were read from its catalogs' files.
    return _digest((model.to_dict(), model.groups if isinstance(model, Truss) else None))


@cache
def program_digest() -> str:
    """Tells apart two copies of trussopt whose code differs, whatever their version numbers."""
    files = sorted(Path(__file__).parent.parent.rglob("*.py"), key=lambda path: path.parts)
    return _digest([path.read_text(encoding="utf-8") for path in files])
