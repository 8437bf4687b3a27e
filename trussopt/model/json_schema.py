"""The JSON Schema of format 1, for editors."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from trussopt.model.formula_schema import FormulaSpec
from trussopt.model.truss_schema import TrussSpec


class _Generator(GenerateJsonSchema):
    """Says what the reader takes: a number for an id, and one name for a list of them."""

    def str_schema(self, schema: Any) -> dict[str, Any]:
        return {"type": ["string", "number"]}

    def list_schema(self, schema: Any) -> dict[str, Any]:
        listed = super().list_schema(schema)
        is_names = schema["items_schema"]["type"] == "str" and "max_length" not in schema
        return {"anyOf": [{"type": "string"}, listed]} if is_names else listed

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def json_schema() -> dict[str, Any]:
    """One schema for both kinds of model."""
    specs: Any = [(TrussSpec, "validation"), (FormulaSpec, "validation")]
    return {
        "$schema": _Generator.schema_dialect,
        "title": "trussopt model, format 1",
        "if": {"properties": {"kind": {"const": "formula"}}, "required": ["kind"]},
        "then": {"$ref": "#/$defs/FormulaSpec"},
        "else": {"$ref": "#/$defs/TrussSpec"},
        **models_json_schema(specs, schema_generator=_Generator)[1],
    }
