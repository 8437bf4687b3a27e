"""What is bundled, as tables."""

from trussopt.model.bundled import bundled_models
from trussopt.model.truss import Truss
from trussopt.report.table import Cell, Table
from trussopt.studies.experiments import bundled, precise
from trussopt.studies.sources import best_known


def models_table() -> Table:
    """Every bundled model."""
    headers = ["Name", "Kind", "Members", "Variables", "Best known", "Unit", "Title"]
    note = "The test functions f1 to f29 can be named wherever a model can."
    return Table("models", "Bundled models", headers, [*map(_model_row, bundled_models())], note)


def _model_row(name: str) -> list[Cell]:
    model = bundled(name)
    best = precise(best_known(model))
    if isinstance(model, Truss):
        kind, members = f"{model.dimensions}D truss", len(model.members.names)
        return [name, kind, members, len(model.groups), best, model.units.mass.name, model.name]
    return [name, "formula", None, len(model.variables), best, None, model.name]
