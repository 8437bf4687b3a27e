"""The tables that describe a truss, and telling which one a sheet or a file holds."""

import re

from trussopt.formats.tables import Layout

_ID = dict.fromkeys(("name", "no", "no.", "number", "label", "#"), "id")
_NODE = dict.fromkeys(("joint", "node_id", "joint_id", "id"), "node")
_CASE = dict.fromkeys(("load_case", "loadcase", "lc"), "case")

LAYOUTS = {
    "nodes": Layout(
        ("id", "x", "y"), ("id",), ("x", "y", "z"), _ID | dict.fromkeys(("node", *_NODE), "id")
    ),
    "members": Layout(
        ("start", "end"),
        ("id", "start", "end", "group", "section"),
        ("area",),
        _ID
        | dict.fromkeys(("member", "element", "bar", "member_id", "element_id"), "id")
        | dict.fromkeys(
            ("from", "i", "node_i", "node1", "node_1", "start_node", "n1", "node_a"), "start"
        )
        | dict.fromkeys(
            ("to", "j", "node_j", "node2", "node_2", "end_node", "n2", "node_b"), "end"
        ),
    ),
    "supports": Layout(
        ("node",),
        ("node", "directions", "x", "y", "z"),
        (),
        _NODE
        | dict.fromkeys(
            ("direction", "restraint", "restraints", "restrained", "fixed", "support"), "directions"
        )
        | {prefix + axis: axis for axis in "xyz" for prefix in ("u", "d", "fix_", "fix")},
    ),
    "loads": Layout(
        ("node",),
        ("case", "node"),
        ("fx", "fy", "fz"),
        _NODE
        | _CASE
        | {prefix + axis: f"f{axis}" for axis in "xyz" for prefix in ("", "p", "force_")},
    ),
    "groups": Layout(
        ("id",), ("id", "section", "catalog", "material"), ("area",), _ID | {"group": "id"}
    ),
    "model": Layout(("key", "json"), ("key", "json")),
}

# A name such as "nodal loads" or "member groups" ends with what it holds, so order matters.
_WORDS = {
    "loads": "load|force",
    "supports": "support|restrain|boundar",
    "groups": "group",
    "members": "member|element|^bars?$",
    "nodes": "node|joint|point|coord",
    "model": "^model$",
}


def kind_named(name: str) -> str | None:
    """The table that a sheet or a file of this name holds, if its name tells."""
    last = re.split(r"[\W_]+", name.strip().casefold())[-1]
    matches = (
        kind
        for text in (last, name.casefold())
        for kind, words in _WORDS.items()
        if re.search(words, text)
    )
    return next(matches, None)
