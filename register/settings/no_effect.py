"""Settings that are valid, but can change nothing. Whoever wrote one expects something of it."""

from collections.abc import Iterator
from typing import Literal

from register.settings.database import Database
from register.settings.model import Settings
from register.text import spelling_key

Reason = Literal[
    "unit_column",
    "source_column",
    "label_column",
    "no_unit",
    "no_label",
    "no_date",
    "other_layout",
    "database",
]


def without_effect(settings: Settings) -> Iterator[tuple[str, Reason]]:
    """Each such setting, and why."""
    columns, layout = settings.columns, settings.layout
    given = settings.model_dump(exclude_defaults=True)
    roles: dict[str | None, Reason] = {
        columns.label: "label_column",
        columns.source if layout == "notifications" else None: "source_column",
        columns.unit: "unit_column",
    }
    used = {*(name for strata in settings.strata for name in strata.by), *settings.exclude, *settings.include}
    used.update(*settings.conditions)
    for name in settings.attributes:
        reasons = [reason for heading, reason in roles.items() if spelling_key(heading or "") == spelling_key(name)]
        if reasons and name not in used:
            yield f"attributes.{name}", reasons[-1]

    groups: list[tuple[object, tuple[str, ...], Reason]] = [
        (columns.unit, ("units", "feedback.min_cases", "feedback.funnel_limits"), "no_unit"),
        (columns.label or layout in ("cases", "lists"), ("labels",), "no_label"),
        (columns.date, ("period",), "no_date"),
        (columns.date or columns.received or layout == "lists", ("date_format",), "no_date"),
        (layout == "lists", ("link",), "other_layout"),
        (layout != "table", ("columns.case",), "other_layout"),
        (not isinstance(settings.extract, Database), ("sheet", "encoding", "delimiter", "header_line"), "database"),
    ]
    for needed, keys, reason in groups:
        for key in () if needed else keys:
            top, _, inner = key.partition(".")
            if top in given and (not inner or inner in given[top]):
                yield key, reason
