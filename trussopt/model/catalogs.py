"""Reading section catalogs: the bundled ones, and users' stock lists."""

from functools import cache
from pathlib import Path

from trussopt.errors import InputError, located, quote, suggest
from trussopt.formats.tables import Layout, Row, read_csv
from trussopt.model.bundled import bundled_catalogs
from trussopt.model.sections import Section, fold_name
from trussopt.model.validation import LARGEST
from trussopt.units import Units

QUANTITIES = {
    "area": "area",
    "weight": "line_mass",
    "r": "length",
    "rx": "length",
    "ry": "length",
}
"""Each numeric column, and the kind of unit it takes."""

_LAYOUT = Layout(
    required=("name", "area"),
    texts=("name",),
    numbers=tuple(QUANTITIES),
    aliases={"section": "name", "label": "name", "a": "area", "mass": "weight"},
)
_SI = Units.parse({"length": "m", "force": "N", "mass": "kg"})


@cache
def bundled_catalog(name: str) -> tuple[Section, ...]:
    """The sections of one bundled catalog."""
    return read_catalog(bundled_catalogs()[name], name, _SI, [])


def bundled_sections() -> tuple[Section, ...]:
    """The sections of every bundled catalog."""
    return tuple(section for name in bundled_catalogs() for section in bundled_catalog(name))


def open_catalog(name: str, folder: Path, units: Units, warnings: list[str]) -> tuple[Section, ...]:
    """A bundled catalog by name, or a file by its path from the model's folder."""
    if name.strip().lower() in bundled_catalogs():
        return bundled_catalog(name.strip().lower())
    path = folder / name.replace("\\", "/")
    if not path.suffix and not is_file(path):
        fix = suggest(name, bundled_catalogs()) + " A catalog of your own is a path to a CSV file."
        raise InputError(f"there is no catalog {quote(name)}", fix)
    if not is_file(path):
        fix = "Give its path relative to the model file."
        raise InputError(f"there is no catalog file {quote(name)} in {folder}", fix)
    return read_catalog(path, path.stem, units, warnings)


def is_file(path: Path) -> bool:
    """Whether a path leads to a file; a name too long for the system does not."""
    try:
        return path.is_file()
    except OSError:
        return False


def read_catalog(path: Path, name: str, units: Units, warnings: list[str]) -> tuple[Section, ...]:
    """Read a CSV catalog. A column with no unit in its header is in the model's units."""
    table = read_csv(path, _LAYOUT, warnings)
    sizes = {
        column: table.unit_size(column, quantity) or units.of(quantity).size
        for column, quantity in QUANTITIES.items()
    }
    sections: dict[str, Section] = {}
    with located(file=str(path)):
        if not table.rows:
            raise InputError("the catalog has no sections", "Add a row below the header.")
        for row in table.rows:
            key = fold_name(row.texts["name"])
            if key in sections:
                problem = f"the name {quote(row.texts['name'])} is repeated"
                raise InputError(problem, "Rename or remove one of the two.", row.place("name"))
            sections[key] = _section(row, name, sizes)
    return tuple(sections.values())


def _section(row: Row, catalog: str, sizes: dict[str, float]) -> Section:
    for column, value in row.numbers.items():
        if not 1 / LARGEST <= value <= LARGEST:
            problem = f"{value:g} is not positive" if value <= 0 else f"{value:g} is out of range"
            raise InputError(problem, "Write a positive number.", row.place(column))
    properties = {column: value * sizes[column] for column, value in row.numbers.items()}
    return Section(properties.pop("area"), row.texts["name"], catalog, None, properties)
