"""Writing a truss, with the sizes of a design, as a model file, a workbook or a drawing."""

import os
from pathlib import Path
from typing import Any

from trussopt.api.stored_designs import DesignSource, open_design
from trussopt.errors import InputError
from trussopt.formats.files import write_text
from trussopt.formats.json_text import Document, to_json
from trussopt.model.bundled import bundled_catalogs
from trussopt.model.loading import Model
from trussopt.model.sizes import describe_sizes
from trussopt.model.truss import Truss


def export_model(model: Model, design: DesignSource, path: Path, warnings: list[str]) -> None:
    """The suffix of `path` chooses the format."""
    if not isinstance(model, Truss):
        raise InputError("export writes a truss, and this is not one", "Use its result.json.")
    document = _sized(model, design, warnings)
    rebase_catalogs(document, model.path.parent if model.path else Path(), path.parent)
    if path.suffix.lower() == ".dxf":
        from trussopt.formats.dxf import write_dxf

        labels = {
            name: group.get("section") or f"{group['area']:.6g} {model.units.area.name}"
            for name, group in document["groups"].items()
            if {"section", "area"} & group.keys()
        }
        write_dxf(document, model.units.length.name, labels, path)
    elif path.suffix.lower() == ".xlsx":
        from trussopt.formats.sheets_out import model_sheets
        from trussopt.formats.workbooks import write_workbook

        write_workbook(model_sheets(document), path)
    else:
        write_text(path, to_json(document) + "\n")


def _sized(truss: Truss, design: DesignSource, warnings: list[str]) -> Document:
    """Each group keeps its choices, so that the exported model can be designed again."""
    document = truss.to_dict()
    if design is None:
        if not all(group.size for group in truss.groups):
            warnings.append("Some groups have no size. Add --design result.json for a design's.")
        return document
    sizes = open_design(design, warnings).sizes(truss)
    for (name, size), group, section in zip(
        describe_sizes(truss, sizes).items(), truss.groups, sizes, strict=True
    ):
        if (
            section.name
            and "catalog" in document["groups"][name]
            and section not in (*group.sections, group.size)
        ):
            problem = "the design's section is not one of the group's choices"
            raise InputError(problem, "Design this model again.", f"design.{name}")
        key = "section" if "section" in size else "area"
        kept = {
            word: value
            for word, value in document["groups"][name].items()
            if word not in ("section", "area")
        }
        document["groups"][name] = kept | {key: size[key]}
    return document


def rebase_catalogs(document: Document, source: Path, target: Path) -> None:
    """A stock list's path runs from the model's folder, which is now another."""

    def rebased(name: Any) -> Any:
        if not isinstance(name, str) or name.strip().lower() in bundled_catalogs():
            return name
        path = (source / name.replace("\\", "/")).resolve()
        is_reachable = path.drive == target.resolve().drive
        return Path(os.path.relpath(path, target.resolve()) if is_reachable else path).as_posix()

    for group in document["groups"].values():
        if "catalog" in group:
            names = group["catalog"]
            group["catalog"] = [*map(rebased, names)] if isinstance(names, list) else rebased(names)
