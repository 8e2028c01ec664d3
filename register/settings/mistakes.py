"""Pydantic's errors in plain words."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, is_dataclass
from difflib import get_close_matches
from typing import Any, get_args, get_type_hints

from pydantic import BaseModel
from pydantic_core import ErrorDetails

from register.settings.document import Key
from register.settings.model import Settings

_GROUP = "must be a group of `key: value` lines"
_EXPECTED = {
    "string_type": "must be one piece of text",
    "string_pattern_mismatch": "is not written as it should be; see docs/reference/settings.md",
    "int": "must be a whole number",
    "float": "must be a number",
    "finite": "must be a number",
    "bool": "must be true or false",
    "date": "must be a date such as 2024-01-31",
    "tuple": "must be a list such as [a, b]",
    "list": "must be a list such as [a, b]",
    "dict": _GROUP,
    "model": _GROUP,
    "dataclass": _GROUP,
    "missing": "is required. Add it",
    "string_too_short": "is empty",
    "too_short": "needs at least {min_length} of them",
    "too_long": "takes at most {max_length} of them",
    "greater_than": "must be more than {gt:g}",
    "greater_than_equal": "must be {ge:g} or more",
    "less_than": "must be less than {lt:g}",
    "less_than_equal": "must be {le:g} or less",
    "literal_error": "must be {expected}",
}


@dataclass(frozen=True)
class Mistake:
    """A sentence about the setting at `key`. It may also rest on the top-level settings in `needs`."""

    key: Key
    text: str
    needs: tuple[str, ...] = ()


def dotted(key: Key) -> str:
    return "`" + ".".join(str(part)[:60] for part in key if isinstance(part, str)) + "`"


def mistake_of(error: ErrorDetails, given: Any) -> Mistake:
    """A given value is never shown: people put passwords in the wrong place."""
    kind, location = error["type"], error["loc"]
    key = _as_given(location, given, kind == "missing")
    if kind in ("extra_forbidden", "unexpected_keyword_argument"):
        return Mistake(key, f"{dotted(key)} is not a setting. {_suggestion(location)}")
    context = error.get("ctx", {})
    if kind == "value_error":
        text = str(context["error"]).replace("\n", " ").rstrip(".")
        return Mistake(key, f"{dotted(key)}{' ' if text.startswith(('is ', 'must ')) else ': '}{text}.")
    expected = _EXPECTED.get(kind) or _EXPECTED.get(kind.split("_")[0])
    text = expected.format(**context) if expected else f"is not right ({error['msg']})"
    hint = ""
    if kind == "literal_error":
        choices = context["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        hint = "".join(
            f" Did you mean {name}?" for name in get_close_matches(str(error["input"]).lower(), choices, n=1)
        )
        text = text.replace("'", "")
    return Mistake(key, f"{dotted(key)} {text}.{hint}")


def _as_given(location: Key, given: Any, lacking: bool) -> Key:
    """The location without the steps that short forms and unions add, which the file does not show."""
    key: list[str | int] = []
    for part in location[:-1] if lacking else location:
        in_list = isinstance(given, list) and isinstance(part, int) and part < len(given)
        if in_list or (isinstance(given, dict) and part in given):
            key.append(part)
            given = given[part]
    return (*key, *location[-1:]) if lacking else tuple(key)


def _suggestion(location: Key) -> str:
    group: type = Settings
    for part in location[:-1]:
        group = next(_groups_in(_keys_of(group).get(str(part))), group)
    name, known = str(location[-1]).lower().replace("-", "_"), list(_keys_of(group))
    elsewhere = [(key, dotted((*place, key))) for place, key in all_keys(Settings) if key not in known]
    nearest = get_close_matches(name, known, n=1, cutoff=0.75)
    misplaced = [path for key, path in elsewhere if key == name]
    if misplaced:
        here = "".join(f"`{key}` or " for key in nearest)
        return f"Did you mean {here}{min(misplaced, key=len)}? Check the indentation."
    if nearest := nearest or [key for key in known if key.startswith(name)] or get_close_matches(name, known, 1, 0.4):
        return f"Did you mean `{nearest[0]}`?"
    return f"The settings here are: {', '.join(known)}."


def _keys_of(group: Any) -> dict[str, Any]:
    if issubclass(group, BaseModel):
        return {about.alias or name: about.annotation for name, about in group.model_fields.items()}
    return {field.name: get_type_hints(group)[field.name] for field in fields(group)}


def _groups_in(annotation: Any) -> Iterator[type]:
    if isinstance(annotation, type) and (issubclass(annotation, BaseModel) or is_dataclass(annotation)):
        yield annotation
    for argument in get_args(annotation):
        yield from _groups_in(argument)


def all_keys(group: type, place: Key = ()) -> Iterator[tuple[Key, str]]:
    for key, annotation in _keys_of(group).items():
        yield place, key
        for inner in _groups_in(annotation):
            yield from all_keys(inner, (*place, key))
