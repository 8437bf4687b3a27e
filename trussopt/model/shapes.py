"""The shapes that a design code can check, and the catalog columns that describe them."""

import re

from trussopt.errors import InputError, quote, suggest

QUANTITIES = {
    "area": "area",
    "weight": "line_mass",
    **dict.fromkeys(("r", "rx", "ry", "depth", "width", "t", "tnom", "tw", "k"), "length"),
    **dict.fromkeys(("ro", "rw", "xo", "yo", "ri", "gap"), "length"),
    "j": "inertia",
    "cw": "warping",
    "flexural_constant": "",
}
"""Each numeric column, and the kind of unit it takes."""

MAY_BE_ZERO = ("xo", "yo", "gap", "cw")

ALIASES = {
    **dict.fromkeys(("section", "label", "designation"), "name"),
    **dict.fromkeys(("d", "od", "diameter", "ht", "height"), "depth"),
    **dict.fromkeys(("b", "bf"), "width"),
    **dict.fromkeys(("tf", "tdes", "wall", "thickness"), "t"),
    **{"a": "area", "mass": "weight", "rz": "r", "type": "shape"},
}

_TWISTING = ("rx", "ry", "j", "cw")
NEEDED_COLUMNS = {
    "box": ("depth", "width", "t"),
    "tube": ("depth", "t"),
    "solid": (),
    "i": ("depth", "width", "t", "tw", *_TWISTING),
    "tee": ("depth", "width", "t", "tw", "ro", "flexural_constant", *_TWISTING),
    "angle": ("depth", "width", "t", "r", "rx", "ry"),
    "double-angle": ("depth", "width", "t", "ri", "ro", "flexural_constant", *_TWISTING),
}

_SPELLINGS = {
    **dict.fromkeys(("shs", "rhs", "square", "rectangular"), "box"),
    **dict.fromkeys(("chs", "pipe"), "tube"),
    **{"w": "i", "wt": "tee", "l": "angle", "2l": "double-angle", "rod": "solid"},
}


def parse_shape(text: str) -> str:
    """A shape's name, from any of its usual spellings."""
    word = re.sub(r"[\s_]+", "-", text.casefold())
    shape = _SPELLINGS.get(word, word)
    if shape not in NEEDED_COLUMNS:
        raise InputError(f"{quote(text)} is not a known shape", suggest(word, NEEDED_COLUMNS))
    return shape


def is_hot_finished(text: str) -> bool:
    """Read a `finish` cell."""
    word = re.split(r"[\s_-]", text.casefold())[0]
    if word not in ("hot", "cold"):
        raise InputError(f"{quote(text)} is not a finish", 'Write "hot" or "cold".')
    return word == "hot"
