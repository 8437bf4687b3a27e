"""Tables as spreadsheets save them: any delimiter, title rows, empty rows, units in headers."""

import csv
import io
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from trussopt.errors import InputError, located, nearest, quote
from trussopt.formats.files import read_text
from trussopt.formats.numbers import Notation, parse_number
from trussopt.units import parse_unit

Cell = str | float
Grid = Sequence[tuple[int, Sequence[Cell]]]
"""Rows of cells, each with the line number that the user sees."""

_DELIMITERS = ",;\t|"
_HEADER = re.compile(r"(.*?)\s*(?:[\[(]([^\[\]()]*)[\])])?", re.DOTALL)
_LONGEST_HEADER = 200


@dataclass(frozen=True)
class Layout:
    """The columns a table may have: those it needs, those holding numbers, other spellings."""

    required: tuple[str, ...]
    texts: tuple[str, ...] = ()
    numbers: tuple[str, ...] = ()
    aliases: Mapping[str, str] = field(default_factory=dict)

    def column(self, header: Cell) -> tuple[str, str]:
        """A header's column name and unit: `Area [mm²]` gives `area` and `mm2`."""
        text = unicodedata.normalize("NFKC", str(header)[:_LONGEST_HEADER]).strip()
        match = _HEADER.fullmatch(text)
        assert match is not None
        name = re.sub(r"[\s_-]+", "_", match.group(1).strip()).casefold()
        known = {column.replace("_", ""): column for column in (*self.texts, *self.numbers)}
        name = self.aliases.get(name) or known.get(name.replace("_", ""), name)
        return name, (match.group(2) or "").strip()

    def is_header(self, cells: Sequence[Cell]) -> bool:
        """Whether a row names every required column."""
        return set(self.required) <= {self.column(cell)[0] for cell in cells}


@dataclass(frozen=True)
class Row:
    """One row's cells by column, without the empty ones."""

    line: int
    texts: dict[str, str]
    numbers: dict[str, float]

    def place(self, column: str) -> str:
        """Where a cell is, for an error message."""
        return f"row {self.line}, column {quote(column)}"


@dataclass(frozen=True)
class Table:
    """A table's rows, and the unit written in each header (empty where there is none)."""

    source: str
    units: dict[str, str]
    rows: list[Row]

    def unit_size(self, column: str, quantity: str) -> float | None:
        """The SI size of a column's own unit, if it has one."""
        if not self.units.get(column) or not quantity:
            return None
        with located(self.source, f"column {quote(column)}"):
            return parse_unit(quantity, self.units[column]).size


def read_csv(path: Path, layout: Layout, warnings: list[str]) -> Table:
    """Read a CSV file with whichever delimiter reveals the header."""
    text = read_text(path, warnings)
    grids = {delimiter: _split(text, delimiter) for delimiter in _DELIMITERS}
    delimiter = max(grids, key=lambda choice: _header_width(grids[choice], layout))
    # A semicolon hints at a decimal comma, so there `1.250` needs evidence as `1,250` does.
    decimal = "" if delimiter == ";" else "."
    return build_table(grids[delimiter], layout, str(path), warnings, decimal)


def _split(text: str, delimiter: str) -> Grid:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        return [(reader.line_num, cells) for cells in reader]
    except csv.Error:
        return []


def _header_width(grid: Grid, layout: Layout) -> int:
    return next((len(cells) for _, cells in grid if layout.is_header(cells)), 0)


def build_table(
    grid: Grid, layout: Layout, source: str, warnings: list[str], decimal: str = "."
) -> Table:
    """Find the header in a grid of cells and read the rows below it."""
    filled = [(line, cells) for line, cells in grid if any(str(cell).strip() for cell in cells)]
    headers = [index for index, (_, cells) in enumerate(filled) if layout.is_header(cells)]
    with located(file=source):
        if not headers:
            needed = " and ".join(map(quote, layout.required))
            raise InputError("no header row was found", f"Add a row that names {needed}.")
        # A one-word title can look like a header; the real one is wider.
        start = max(headers, key=lambda index: sum(cell != "" for cell in filled[index][1]))
        columns = [layout.column(cell) for cell in filled[start][1]]
        names = [name for name, _ in columns]
        _check_columns(names, layout, source, warnings)
        body = [row for row in filled[start + 1 :] if row[1] != filled[start][1]]
        written = (
            cell
            for _, cells in body
            for name, cell in zip(names, cells, strict=False)
            if name in layout.numbers and isinstance(cell, str)
        )
        notation = Notation.infer(written, decimal)
        rows = [_read_row(line, cells, names, layout, notation) for line, cells in body]
    return Table(source, dict(columns), rows)


def _check_columns(names: list[str], layout: Layout, source: str, warnings: list[str]) -> None:
    known = (*layout.texts, *layout.numbers)
    for name in dict.fromkeys(filter(None, names)):
        if name in known and names.count(name) > 1:
            raise InputError(f"the column {quote(name)} is repeated", "Remove one of the two.")
        if name not in known:
            match = nearest(name, known)
            hint = f" Did you mean {quote(match)}?" if match else ""
            warnings.append(f"{Path(source).name}: the column {quote(name)} is not used.{hint}")


def _read_row(
    line: int, cells: Sequence[Cell], names: list[str], layout: Layout, notation: Notation
) -> Row:
    row = Row(line, {}, {})
    last_named = max(index for index, name in enumerate(names) if name)
    if any(str(cell).strip() for cell in cells[last_named + 1 :]):
        fix = "If a number has a decimal comma, put it in quotes or use a point."
        raise InputError("there are more cells than headers", fix, f"row {line}")
    for name, cell in zip(names, cells, strict=False):
        text = cell.strip() if isinstance(cell, str) else f"{cell:.15g}"
        if text and name in layout.texts:
            row.texts[name] = text
        elif text and name in layout.numbers:
            with located(place=row.place(name)):
                is_text = isinstance(cell, str)
                row.numbers[name] = parse_number(text, notation) if is_text else float(cell)
    for name in layout.required:
        if name not in row.texts and name not in row.numbers:
            raise InputError("the cell is empty", "Fill it in or remove the row.", row.place(name))
    return row
