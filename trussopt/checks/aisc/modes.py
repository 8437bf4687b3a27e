"""Each way in which a shape can buckle, with its elastic stress Fe: E3 to E6."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from trussopt.arrays import Booleans, Floats
from trussopt.checks.aisc import angles
from trussopt.checks.bars import Bars, Shapes
from trussopt.checks.limit_state import Step

_SHEAR_OVER_ELASTIC = 11_200 / 29_000


class Mode(NamedTuple):
    """A buckling mode, for the bars and sections to which it applies."""

    name: str
    elastic: Floats
    steps: dict[str, Step]
    applies: Booleans | bool = True
    with_local_buckling: bool = True


def modes(bars: Bars, shapes: Shapes) -> list[Mode]:
    """The modes of Table User Note E1.1."""
    if shapes.shape == "angle":
        return _single_angle(bars, shapes)
    about_x, about_y = (_flexural(bars, shapes, axis) for axis in "xy")
    if shapes.shape == "i":
        return [about_x, about_y, _torsional(bars, shapes)]
    if shapes.shape == "tee":
        return [about_x, _flexural_torsional(bars, shapes, about_y)]
    if shapes.shape == "double-angle":
        slenderness, steps = angles.built_up_slenderness(bars, shapes)
        about_y = Mode("", _euler(bars, slenderness), steps)
        twisting = _flexural_torsional(bars, shapes, about_y)
        about_x = about_x._replace(steps=about_x.steps | {"connectors": steps["connectors"]})
        return [about_x, twisting._replace(name=f"{twisting.name}, E6 built-up")]
    return [about_x, about_y]


def exclusions(bars: Bars, shapes: Shapes) -> Iterator[tuple[str, Booleans]]:
    """Each reason for which these clauses give no strength in compression, and where."""
    if shapes.shape == "tube":
        ratio = shapes["depth"] / shapes["t"]
        yield "E7 ends at D/t = 0.45 E/Fy", ratio >= 0.45 * bars.modulus / bars.yield_stress
    if shapes.shape == "double-angle":
        reason = "E6 needs a/ri at most 3/4 of the member's slenderness; add connectors"
        yield reason, angles.has_too_few_connectors(bars, shapes)
    if shapes.shape == "angle":
        is_eccentric, slenderness = bars.is_concentric == 0, angles.e5_slenderness(bars, shapes)[0]
        yield "E5 needs a leg ratio below 1.7", is_eccentric & (angles.leg_ratio(shapes) >= 1.7)
        yield "E5 needs Lc/r at most 200", is_eccentric & (slenderness > 200)
        lacks_data = np.isnan(sum(shapes[column] for column in ("rw", "xo", "yo", "j", "cw")))
        yield "E4 needs the angle's rw, xo, yo, j and cw", angles.is_thin(bars, shapes) & lacks_data


def slenderness(bars: Bars, shapes: Shapes) -> Floats:
    """The governing Lc/r in flexure."""
    about_x, about_y = (bars.effective_length(axis) / shapes.radius(axis) for axis in "xy")
    if shapes.shape == "angle":
        concentric = _longer(bars) / shapes["r"]
        return np.where(bars.is_concentric, concentric, angles.e5_slenderness(bars, shapes)[0])
    if shapes.shape == "double-angle":
        about_y = angles.built_up_slenderness(bars, shapes)[0]
    return np.maximum(about_x, about_y)


def _euler(bars: Bars, slenderness: Floats) -> Floats:
    return np.pi**2 * bars.modulus / slenderness**2


def _longer(bars: Bars) -> Floats:
    return np.maximum(bars.effective_length("x"), bars.effective_length("y"))


def _flexural(bars: Bars, shapes: Shapes, axis: str) -> Mode:
    return _bending(bars, axis, bars.effective_length(axis), shapes.radius(axis))


def _bending(bars: Bars, axis: str, length: Floats, radius: Floats) -> Mode:
    steps = {"Lc": (length, "length"), "r": (radius, "size"), "Lc/r": (length / radius, "")}
    return Mode(f"E3 flexural buckling about {axis}", _euler(bars, length / radius), dict(steps))


def _twisting_stress(bars: Bars, shapes: Shapes, polar_radius: Floats) -> Floats:
    shear = np.where(
        np.isnan(bars.shear_modulus), _SHEAR_OVER_ELASTIC * bars.modulus, bars.shear_modulus
    )
    warping = np.pi**2 * bars.modulus * shapes["cw"] / bars.effective_length("z") ** 2
    return (np.nan_to_num(warping, posinf=np.inf) + shear * shapes["j"]) / (
        shapes.area * polar_radius**2
    )


def _torsional(bars: Bars, shapes: Shapes) -> Mode:
    length = bars.effective_length("z")
    elastic = _twisting_stress(bars, shapes, np.hypot(shapes["rx"], shapes["ry"]))
    applies = length > bars.effective_length("y") * (1 + 1e-9)
    return Mode("E4 torsional buckling", elastic, {"Lcz": (length, "length")}, applies)


def _flexural_torsional(bars: Bars, shapes: Shapes, about_y: Mode) -> Mode:
    """Equation E4-3, in reciprocals so that either stress may be infinite."""
    twisting, constant = _twisting_stress(bars, shapes, shapes["ro"]), shapes["flexural_constant"]
    total, product = 1 / about_y.elastic + 1 / twisting, 1 / (about_y.elastic * twisting)
    elastic = 2 / (total + np.sqrt(np.maximum(total**2 - 4 * constant * product, 0)))
    steps = about_y.steps | {
        "Fey": (about_y.elastic, "stress"),
        "Lcz": (bars.effective_length("z"), "length"),
        "Fez": (twisting, "stress"),
        "H": (constant, ""),
    }
    return Mode("E4 flexural-torsional buckling", elastic, steps)


def _single_angle(bars: Bars, shapes: Shapes) -> list[Mode]:
    is_concentric, (ratio, steps) = bars.is_concentric == 1, angles.e5_slenderness(bars, shapes)
    concentric = _bending(bars, "z", _longer(bars), shapes["r"])
    offsets = shapes["xo"], shapes["yo"]
    polar = np.sqrt(offsets[0] ** 2 + offsets[1] ** 2 + shapes["rw"] ** 2 + shapes["r"] ** 2)
    major, twisting = (
        _euler(bars, _longer(bars) / shapes["rw"]),
        _twisting_stress(bars, shapes, polar),
    )
    elastic = angles.lowest_root(
        major, concentric.elastic, twisting, *(each / polar for each in offsets)
    )
    stresses = {"Few": major, "Fez (flexure)": concentric.elastic, "Fe (torsion)": twisting}
    shown: dict[str, Step] = {name: (value, "stress") for name, value in stresses.items()}
    is_thin = angles.is_thin(bars, shapes) & ~np.isnan(elastic)
    return [
        concentric._replace(applies=is_concentric),
        Mode("E5 single angle", _euler(bars, ratio), steps, ~is_concentric),
        Mode("E4 flexural-torsional buckling", elastic, shown, is_thin, with_local_buckling=False),
    ]
