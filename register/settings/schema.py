"""The JSON Schema of the settings, for editors."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue

from register.settings.model import Settings

_TEXT = {"type": ["string", "number", "boolean"]}
"""An editor reads `1` and `no` as a number and a truth value, where the settings read text."""
_NUMBERS_BY_PERIOD = {"type": "object", "propertyNames": {"pattern": "^([0-9]|all$|usual$)"}}
_SHORT_FORMS: dict[str, list[JsonSchemaValue]] = {
    "Source": [_TEXT],
    "Unit": [_TEXT],
    "CheckedSample": [_TEXT],
    "Stratification": [_TEXT, {"type": "array", "items": _TEXT, "minItems": 1}],
    "Population": [{"type": "number"}, _NUMBERS_BY_PERIOD],
    "Deaths": [{"type": "number"}, _NUMBERS_BY_PERIOD],
}


def settings_schema() -> JsonSchemaValue:
    schema = Settings.model_json_schema(schema_generator=_AsWritten)
    for name, forms in _SHORT_FORMS.items():
        schema["$defs"][name] = {"anyOf": [schema["$defs"][name], *forms]}
    return {"$schema": GenerateJsonSchema.schema_dialect, **schema, "title": "register.yaml"}


class _AsWritten(GenerateJsonSchema):
    """Pydantic describes values as they are once read. This describes them as they may be written."""

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def str_schema(self, schema: Any) -> JsonSchemaValue:
        return super().str_schema(schema) | _TEXT

    def tagged_union_schema(self, schema: Any) -> JsonSchemaValue:
        return {"anyOf": [self.generate_inner(choice) for choice in schema["choices"].values()]}

    def function_before_schema(self, schema: Any) -> JsonSchemaValue:
        """One item may stand for its list, and one number for a number by period."""
        whole = super().function_before_schema(schema)
        alone = whole.get("items") or whole.get("additionalProperties")
        return {"anyOf": [whole, alone, {"type": "null"}]} if alone else whole

    def default_schema(self, schema: Any) -> JsonSchemaValue:
        """A key that has a default may be left empty. The default of a group stands with each of its keys."""
        inner = super().default_schema(schema)
        default = inner.pop("default", None)
        either = self.get_union_of_schemas([inner, {"type": "null"}])
        return either if default is None or isinstance(default, dict) else either | {"default": default}
