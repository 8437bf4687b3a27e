"""`trussopt new`, `import`, `export` and `schema`."""

import shlex
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

import trussopt
from trussopt.cli.conventions import Command, tell
from trussopt.cli.search_options import given
from trussopt.errors import InputError

_FORMATS = ("json", "xlsx", "dxf")
_force_option = click.option("--force", is_flag=True, help="Replace a file that is there.")
_catalog_option = click.option(
    "--catalog", metavar="NAME", help="The groups' catalog.  [default: square hollow sections]"
)


def _model_options(default: str) -> Callable[[Command], Command]:
    out = click.option(
        "--out",
        "-o",
        type=click.Path(path_type=Path),
        metavar="FILE",
        help=f"Where the model goes.  [default: {default}]",
    )
    as_json = click.option(
        "--json", "as_json", is_flag=True, help="Print the model; write it only with --out."
    )
    return lambda command: _catalog_option(out(_force_option(as_json(command))))


def _require_free(path: Path, force: bool) -> None:
    if path.exists() and not force:
        raise InputError(
            "the file exists", "Choose another with --out, or add --force.", file=str(path)
        )


def _target(out: Path | None, stem: str, as_json: bool, force: bool) -> Path | None:
    if out is None and as_json:
        return None
    path = out if out and out.suffix and not out.is_dir() else (out or Path()) / f"{stem}.json"
    _require_free(path, force)
    return path


def _deliver_model(document: dict[str, Any], path: Path | None, as_json: bool) -> None:
    from trussopt.formats.files import write_text
    from trussopt.formats.json_text import to_json

    if as_json:
        click.echo(to_json(document))
    if path:
        write_text(path, to_json(document) + "\n")
        counts = (f"{len(document[key]):,} {key}" for key in ("nodes", "members", "groups"))
        tell(f"Wrote {path}: {', '.join(counts)}. Next: trussopt design {shlex.quote(str(path))}")


def _check_model(document: dict[str, Any], path: Path | None) -> None:
    """Say now what `design` would say later. A stand-in load lets an unloaded model be checked."""
    from trussopt.cli.output import warn
    from trussopt.model.building import build_truss

    if not document["load_cases"] and "masses" not in document:
        document = document | {"load_cases": {"none": {}}}
    warn(each for each in build_truss(document, path, []).warnings if "no combinations" not in each)


@click.command()
@click.argument("kind", metavar="TYPE")
@click.option(
    "--span", "--height", type=float, help="The span, or a tower's height.  [default: 24 m]"
)
@click.option(
    "--depth", "--rise", type=float, help="The depth, or a tower's base.  [default: to suit]"
)
@click.option("--width", type=float, help="A grid's other side.  [default: the span]")
@click.option("--bays", type=int, help="Bays along the span.  [default: 8]")
@click.option("--spacing", type=float, help="The distance between trusses.  [default: 6 m]")
@click.option("--dead", type=float, help="Dead load, beside self-weight.  [default: 0.6 kN/m2]")
@click.option("--live", "--snow", type=float, help="Live or snow load.  [default: 1 kN/m2]")
@click.option("--wind", type=float, help="Wind uplift, or side pressure.  [default: 0.8 kN/m2]")
@click.option(
    "--units",
    type=click.Choice(["si", "us"], False),
    help="m and kN/m2, or ft and psf.  [default: si]",
)
@click.option("--code", type=click.Choice(["aisc", "en"], False), help="[default: aisc]")
@_model_options("TYPE.json")
def new(kind: str, out: Path | None, force: bool, as_json: bool, **options: Any) -> None:
    """Make a model from a template.

    TYPE is pratt, howe, warren, pitched (or roof), tower or grid. A tower's dead and live loads
    are forces on its top.
    """
    from trussopt.formats.templates.models import new_model

    document = new_model(kind, **given(options))
    path = _target(out, kind.lower(), as_json, force)
    _check_model(document, path)
    tell(document["description"])
    _deliver_model(document, path, as_json)


@click.command("import")
@click.argument(
    "files", nargs=-1, required=True, type=click.Path(path_type=Path), metavar="FILE..."
)
@click.option("--units", metavar="UNITS", help="Such as mm, or m,kN: for files that state none.")
@click.option(
    "--tolerance",
    type=float,
    help="Ends this close, in the drawing's unit, are one node.  [default: 1 mm]",
)
@click.option(
    "--layer",
    "layers",
    multiple=True,
    metavar="NAME",
    help="Take only this layer; repeat it for more.",
)
@_model_options("the first file's name, with .json")
def import_(
    files: tuple[Path, ...], out: Path | None, force: bool, as_json: bool, **options: Any
) -> None:
    """Make a model from a DXF drawing, a workbook or CSV files."""
    from trussopt.api.exporting import rebase_catalogs
    from trussopt.api.importing import import_model

    path, notes = _target(out, files[0].resolve().stem, as_json, force), list[str]()
    document = import_model(files, notes, **options)
    rebase_catalogs(
        document,
        files[0] if files[0].is_dir() else files[0].parent,
        path.parent if path else Path(),
    )
    for note in notes:
        tell(note)
    _check_model(document, path)
    _deliver_model(document, path, as_json)


@click.command()
@click.argument("model")
@click.option("--design", metavar="FILE", help="Take the sizes from a result.json.")
@click.option(
    "--format",
    "formats",
    type=click.Choice(_FORMATS, False),
    multiple=True,
    help="For a folder.  [default: all]",
)
@click.option(
    "--out",
    "-o",
    type=click.Path(path_type=Path),
    help="A .json, .xlsx or .dxf file, or a folder.  [default: trussopt-out/MODEL]",
)
@_force_option
def export(
    model: str, design: str | None, formats: tuple[str, ...], out: Path | None, force: bool
) -> None:
    """Write MODEL, with a design's sizes, as a model file, a workbook or a drawing."""
    from trussopt.api.exporting import export_model
    from trussopt.cli.output import prepare_folder, warn

    loaded, warnings = trussopt.load(model), list[str]()
    if out and out.suffix and not out.is_dir():
        if {out.suffix[1:].lower(), *formats} not in [{each} for each in _FORMATS]:
            raise InputError(
                "the name does not fit the format", "End it in .json, .xlsx or .dxf.", file=str(out)
            )
        paths = [out]
    else:
        folder = prepare_folder(out, Path(model).stem)
        paths = [folder / f"{Path(model).stem}-sized.{suffix}" for suffix in formats or _FORMATS]
    for path in paths:
        _require_free(path, force or out is None)
    for path in paths:
        export_model(loaded, design, path, warnings)
        tell(f"Wrote {path}")
    warn(dict.fromkeys(warnings))


@click.command()
def schema() -> None:
    """Print the JSON Schema of a model file, for an editor."""
    import json

    from trussopt.model.json_schema import json_schema

    click.echo(json.dumps(json_schema(), indent=2))
