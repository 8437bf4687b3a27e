"""A truss from a workbook, or from CSV files, of nodes, members, supports and loads."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from trussopt.errors import InputError, listing, located, quote, suggest
from trussopt.formats.json_text import Document, parse_json
from trussopt.formats.sheet_layouts import LAYOUTS, kind_named
from trussopt.formats.skeleton import units_for
from trussopt.formats.tables import Row, Table, build_table, read_csv
from trussopt.units import Units, parse_unit, tidy

_YES, _NO = ("1", "yes", "y", "x", "true", "fixed", "fix"), ("0", "no", "n", "-", "false", "free")


def read_sheets(paths: Sequence[Path], stated: Mapping[str, str], notes: list[str]) -> Document:
    """`stated` has the length and force units of any column whose header gives none."""
    tables: dict[str, Table] = {}
    for kind, table in (each for path in paths for each in _tables(path, notes)):
        if tables.setdefault(kind, table) is not table:
            raise InputError(
                f"{tables[kind].source} holds the {kind} already", "Keep one.", file=table.source
            )
    for kind in ("nodes", "members"):
        if kind not in tables or not tables[kind].rows:
            raise InputError(
                f"no table of {kind} was found", f"Name a sheet or a CSV file {quote(kind)}."
            )
    document = _rest(tables["model"]) if "model" in tables else {"name": paths[0].stem}
    builder = _Builder(document, tables, stated, notes)
    for kind in ("nodes", "groups", "members", "supports", "loads"):
        for row in tables[kind].rows if kind in tables else ():
            with located(tables[kind].source, f"row {row.line}"):
                getattr(builder, kind)(row)
    return document


def _tables(path: Path, notes: list[str]) -> Iterator[tuple[str, Table]]:
    if path.suffix.lower() not in (".xlsx", ".xlsm"):
        if (kind := kind_named(path.stem)) is None:
            fix = "Put nodes, members, supports, loads or groups in its name."
            raise InputError("the file's name does not say what it holds", fix, file=str(path))
        yield kind, read_csv(path, LAYOUTS[kind], notes)
        return
    from trussopt.formats.workbooks import read_workbook

    for name, grid in read_workbook(path).items():
        if grid and (kind := kind_named(name)):
            yield kind, build_table(grid, LAYOUTS[kind], f"{path}, sheet {quote(name)}", notes)
        elif grid:
            notes.append(f"Skipped the sheet {quote(name)}, whose name is not that of a table.")


def _rest(table: Table) -> Document:
    """The keys that have no table of their own. A long value runs on over rows of the same key."""
    texts: dict[str, str] = {}
    for row in table.rows:
        texts[row.texts["key"]] = texts.get(row.texts["key"], "") + row.texts["json"]
    document = {}
    for key, text in texts.items():
        try:
            document[key] = parse_json(text)
        except InputError as error:
            raise InputError(error.problem, error.fix, key, table.source) from None
    for key in ("units", "nodes", "members", "supports", "groups", "load_cases"):
        part = document.get(key, {})
        wanted = str if key == "units" else dict
        if not (isinstance(part, dict) and all(isinstance(each, wanted) for each in part.values())):
            raise InputError(
                "this is not the object that a model has", "Correct it.", key, table.source
            )
    return document


class _Builder:
    """Adds each table's rows to a document."""

    def __init__(
        self,
        document: Document,
        tables: Mapping[str, Table],
        stated: Mapping[str, str],
        notes: list[str],
    ) -> None:
        self._document, self._tables, self._stated, self._notes = document, tables, stated, notes
        if "units" not in document:
            force = self._unit_name("loads", "force") if "loads" in tables else stated.get("force")
            document["units"] = units_for(self._unit_name("nodes", "length"), force)
            self._stated = {"length": document["units"]["length"], "force": force or ""} | dict(
                stated
            )
            self._stated["area"] = stated.get("area", "")
        self._units = Units.parse(document["units"])
        self._axes = "xyz" if any("z" in row.numbers for row in tables["nodes"].rows) else "xy"
        self._member_extras = document.pop("members", {})
        document |= {"nodes": {}, "members": {}, "supports": {}}
        self._groups = document.setdefault("groups", {})
        self._listed_groups: dict[str, Any] = {}

    def _unit_name(self, kind: str, quantity: str) -> str:
        table = self._tables[kind]
        written = [
            table.units[column] for column in LAYOUTS[kind].numbers if table.units.get(column)
        ]
        if not written and quantity not in self._stated:
            fix = "Put it in the headers, as in x [m] and fx [kN], or give --units m,kN."
            raise InputError(f"the {quantity} unit is not stated", fix, file=table.source)
        with located(file=table.source):
            return parse_unit(quantity, [*written, self._stated.get(quantity, "")][0]).name

    def _number(self, kind: str, row: Row, column: str, quantity: str) -> float:
        size, ours = self._tables[kind].unit_size(column, quantity), self._units.of(quantity).size
        if size is None and self._stated.get(quantity) == "":
            raise InputError(
                f"the {quantity} unit is not stated", f"Put it in the header of {quote(column)}."
            )
        size = (
            size
            or parse_unit(
                quantity, self._stated.get(quantity) or self._units.of(quantity).name
            ).size
        )
        value = row.numbers.get(column, 0.0)
        return value if size == ours else tidy(value * size / ours)

    def _node(self, name: str) -> str:
        if name not in self._document["nodes"]:
            raise InputError(
                f"there is no node {quote(name)}", suggest(name, self._document["nodes"])
            )
        return name

    def nodes(self, row: Row) -> None:
        if self._axes[-1] not in row.numbers:
            raise InputError("z is empty, though other nodes have it", "Fill it in.")
        _add(
            self._document["nodes"],
            row.texts["id"],
            [self._number("nodes", row, axis, "length") for axis in self._axes],
        )

    def groups(self, row: Row) -> None:
        _add(self._listed_groups, row.texts["id"], None)
        self._groups.setdefault(row.texts["id"], {}).update(self._size("groups", row))

    def _size(self, kind: str, row: Row) -> Document:
        size: Document = {
            key: row.texts[key] for key in ("section", "catalog", "material") if key in row.texts
        }
        if "area" in row.numbers and "section" not in size:
            size["area"] = self._number(kind, row, "area", "area")
        return size

    def members(self, row: Row) -> None:
        ends, size = (
            [self._node(row.texts[end]) for end in ("start", "end")],
            self._size("members", row),
        )
        name = row.texts.get("id", "-".join(ends))
        group = row.texts.get("group", name)
        known = self._groups.setdefault(group, {})
        if size and any(
            known.get(key, size.get(key)) != size.get(key) for key in ("section", "area")
        ):
            raise InputError(
                f"the group {quote(group)} has another size already", "Give it one, or split it."
            )
        known.update(size)
        _add(
            self._document["members"],
            name,
            self._member_extras.get(name, {}) | {"nodes": ends, "group": group},
        )

    def supports(self, row: Row) -> None:
        held = row.texts.get("directions", "").lower()
        held = self._axes if held in ("pin", "pinned", "fixed", "all") else held
        for axis in "xyz":
            word = row.texts.get(axis, "no").lower()
            if word not in _YES + _NO:
                raise InputError(
                    f"{quote(word)} is not a yes or a no", f"Write one of: {listing(_YES + _NO)}."
                )
            held += axis * (word in _YES and axis in self._axes and axis not in held)
        if held:
            _add(self._document["supports"], self._node(row.texts["node"]), held)
        elif not row.texts.keys() & set("xyz"):
            raise InputError("no direction is given", 'Add a "directions" column, with such as xy.')

    def loads(self, row: Row) -> None:
        if not row.numbers or (row.numbers.get("fz") and len(self._axes) == 2):
            raise InputError(
                "the row has no force in the truss's axes",
                'Use the columns "fx", "fy" and, in 3D, "fz".',
            )
        if "case" in self._tables["loads"].units and "case" not in row.texts:
            raise InputError("the load case is empty", "Name it on every row.")
        case, node = row.texts.get("case", "loads"), self._node(row.texts["node"])
        nodal = (
            self._document.setdefault("load_cases", {}).setdefault(case, {}).setdefault("nodal", {})
        )
        force = [self._number("loads", row, f"f{axis}", "force") for axis in self._axes]
        if node in nodal:
            self._notes.append(f"Added up the loads on node {quote(node)} in {quote(case)}.")
            force = [tidy(sum(parts)) for parts in zip(force, nodal[node], strict=True)]
        nodal[node] = force


def _add(entries: Document, name: str, value: Any) -> None:
    if name in entries:
        raise InputError(f"{quote(name)} is repeated", "Rename or remove one of the two rows.")
    entries[name] = value
