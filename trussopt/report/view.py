"""Where a truss's nodes fall on the page."""

from collections.abc import Sequence

import numpy as np

from trussopt.arrays import Floats
from trussopt.model.truss import Truss
from trussopt.report.svg import WIDTH

TURN, TILT = np.radians(-27), np.radians(22)
_FLAT_TILT = np.radians(48)
_MARGIN, _TALLEST = 72, 560
_LABELLED_MEMBERS = 90
_STATIONS = (0.5, 0.36, 0.64, 0.27, 0.73, 0.2, 0.8)


def upright(truss: Truss) -> Floats:
    """The rotation that makes the third axis point up: against gravity, or else along z."""
    pull = np.abs(truss.loading.gravity).sum(axis=0)
    return np.roll(np.eye(3), 2 - int(pull.argmax()) if pull.any() else 0, axis=0)


class View:
    """A planar truss is drawn as it is, and a space truss from above one corner."""

    def __init__(self, truss: Truss) -> None:
        self.truss, self.tilt = truss, TILT
        self.projection = np.array([[1.0, 0], [0, -1]])
        if truss.dimensions == 3:
            spans = np.ptp(truss.nodes.coordinates @ upright(truss).T, axis=0)
            self.tilt = _FLAT_TILT if spans[2] < 0.3 * spans[:2].min() else TILT
            across, away = (
                [np.cos(TURN), -np.sin(TURN), 0],
                np.array([np.sin(TURN), np.cos(TURN), 0]),
            )
            up = np.sin(self.tilt) * away + [0, 0, np.cos(self.tilt)]
            self.projection = np.array([across, -up]) @ upright(truss)
        flat = truss.nodes.coordinates @ self.projection.T
        size = np.ptp(flat, axis=0)
        self.scale = float(1 / (size / [WIDTH - 2 * _MARGIN, _TALLEST]).max(initial=1e-300))
        self.height = float(size[1] * self.scale + 2 * _MARGIN)
        self.points = (flat - flat.min(axis=0) - size / 2) * self.scale + [
            WIDTH / 2,
            self.height / 2,
        ]
        self.segments = self.points[truss.members.ends]
        self.spacing = float(np.median(truss.members.lengths) * self.scale)
        """About how long a member is on the page."""
        self.stroke = float(np.clip(self.spacing / 30, 0.35, 3))
        most = _LABELLED_MEMBERS if truss.dimensions == 2 else _LABELLED_MEMBERS // 3
        self.is_labelled = len(self.segments) <= most and self.spacing > 45

    def label_points(self, words: Sequence[str]) -> list[Floats]:
        """A place along each member for its label, clear of the nodes and of other labels."""
        places, halves = list(self.points), [np.array([7.0, 7.0])] * len(self.points)
        for (start, end), word in zip(self.segments, words, strict=True):
            half, trials = (
                np.array([3.0 * len(word) + 2, 6]),
                start + np.outer(_STATIONS, end - start),
            )
            depths = np.maximum(halves + half - np.abs(trials[:, None] - places), 0)
            places.append(trials[depths.prod(axis=2).sum(axis=1).argmin()])
            halves.append(half)
        return places[len(self.points) :]
