"""The words for the codes that results carry, in one table for each topic.

An entry is whole sentences with named placeholders, or a pair of them: for a `count` of one, and for any other.
Placeholders take Python's formats, and those of `_FORMS`. A list with no format is joined by commas.
"""

from collections.abc import Callable
from dataclasses import is_dataclass, replace
from string import Formatter
from typing import Any, TypeVar

from estimation.coded import Coded
from reports.sentences import audit, checked, delays, estimates, history, labels, models, reasons, sensitivity, units
from reports.wording import given_percent, listed, stratum_name

T = TypeVar("T")

TOPICS = (audit, checked, delays, estimates, history, labels, models, reasons, sensitivity, units)
SENTENCES = {key: entry for topic in TOPICS for key, entry in topic.SENTENCES.items()}

_FORMS: dict[str, Callable[[Any], str]] = {
    "and": listed,
    "nor_of": ", nor of ".join,
    "semicolons": "; ".join,
    "sentences": " ".join,
    "given": given_percent,
    "stratum": lambda stratum: stratum_name(stratum) if stratum else "the whole register",
}


class _English(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, list):
            return _FORMS.get(format_spec, ", ".join)([self.format_field(each, "") for each in value])
        if format_spec in _FORMS:
            return _FORMS[format_spec](value)
        return sentence(Coded(**value)) if isinstance(value, dict) else format(value, format_spec)


def sentence(coded: Coded) -> str:
    variant = coded.values.get("variant")
    entry = SENTENCES[f"{coded.code}.{variant}" if variant else coded.code]
    text = entry if isinstance(entry, str) else entry[coded.values["count"] != 1]
    return _English().vformat(text, (), coded.values)


def worded(result: T) -> T:
    """The result with each empty `message` in it filled, and each empty field `x` that has a `coded_x` beside it.

    Words that are already there stay: those of warnings about input, and those of stored runs.
    """
    if type(result) in (tuple, list):
        items: Any = result
        return type(items)(map(worded, items))
    if not is_dataclass(result) or isinstance(result, type):
        return result
    held, changes = vars(result), {}
    for name, value in held.items():
        if isinstance(value, str | None):
            coded = result if name == "message" else held.get(f"coded_{name}")
            if not value and isinstance(coded, Coded):
                changes[name] = sentence(coded)
        elif not isinstance(value, int | float | dict) and (inner := worded(value)) is not value and inner != value:
            changes[name] = inner
    return replace(result, **changes) if changes else result
