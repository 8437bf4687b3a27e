"""Excel workbooks as grids of cells, in and out."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font

from trussopt import limits
from trussopt.errors import InputError, located, printable, quote
from trussopt.formats.files import read_bytes, replacing
from trussopt.formats.tables import Cell, Grid

_MOST_ROWS = 1_048_576


def read_workbook(path: Path) -> dict[str, Grid]:
    """Each sheet's cells. A formula is read as the value that was last saved with it."""
    content = read_bytes(path)
    with located(file=str(path)), warnings.catch_warnings(action="ignore"):
        try:
            unpacked = sum(
                part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist()
            )
            limits.require_at_most(unpacked, 4 * limits.FILE_BYTES, "bytes, unpacked,")
            books = [
                openpyxl.load_workbook(io.BytesIO(content), True, data_only=only)
                for only in (True, False)
            ]
            return {
                sheet.title: _grid(sheet, books[1][sheet.title]) for sheet in books[0].worksheets
            }
        except InputError:
            raise
        except Exception as error:
            # The library meets a damaged file with errors of many kinds.
            raise InputError(
                f"not a readable workbook ({quote(error)})", "Save it as .xlsx."
            ) from None


def _grid(values: Any, formulas: Any) -> Grid:
    grid = []
    # Some programs write a wrong size for a sheet, and rows beyond it would be lost.
    values.reset_dimensions()
    formulas.reset_dimensions()
    for line, (saved, written) in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
        for cell, source in zip(saved, written, strict=True):
            if (
                cell.value is None
                and source.data_type == "f"
                and cell.data_type not in ("s", "str")
            ):
                fix = "Open the workbook in a spreadsheet program and save it again."
                raise InputError(
                    "this formula has no saved value", fix, f"{values.title}!{source.coordinate}"
                )
        if any(cell.value is not None for cell in saved):
            grid.append((line, [_cell(cell.value) for cell in saved]))
    return grid


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value)


def write_workbook(sheets: Mapping[str, Sequence[Sequence[Any]]], path: Path) -> None:
    """Each sheet's first row is its header. Text is stored as text, never as a formula."""
    for name, rows in sheets.items():
        limits.require_at_most(len(rows), _MOST_ROWS, "rows", name)
        _check_texts(cell for row in rows for cell in row if isinstance(cell, str))
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        for column in "ABCDEFGHI":
            sheet.column_dimensions[column].width = 18
        for line, row in enumerate(rows):
            sheet.append(
                [_text(sheet, cell, line == 0) if isinstance(cell, str) else cell for cell in row]
            )
    with replacing(path) as scratch:
        book.save(scratch)


def _check_texts(texts: Iterable[str]) -> None:
    for text in texts:
        if not text or text != printable(text).strip() or len(text) > 32_000:
            problem = f"a workbook's cell cannot keep the name {quote(text)}"
            raise InputError(
                problem, "Rename it, with no control characters and no spaces at its ends."
            )


def _text(sheet: Any, text: str, is_header: bool) -> Any:
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    if is_header:
        cell.font = Font(bold=True)
    elif text[0] in "=+-@":
        cell.quotePrefix = True
    return cell
