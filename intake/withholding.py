"""The last step of reading: rare values are taken out of the notifications, so that nothing later can show them."""

from collections.abc import Collection
from dataclasses import replace

import pandas as pd

from intake.layouts.attributes import band_names
from register.counting import usable
from register.notifications import SOLICITED, SPONTANEOUS, Notifications
from register.rare_values import Role, Withheld, withhold
from register.settings import Settings
from register.settings.strata import Attribute
from register.text import UNKNOWN, spelling_key


def without_rare_values(
    notifications: Notifications, settings: Settings, own_words: Collection[str] = ()
) -> Notifications:
    """The cases must be numbered already: one patient's records in three lists are one case.

    `own_words` are values of attributes that the reader wrote in the place of the extract's.
    """
    rows, columns = notifications.rows, settings.columns
    found: list[Withheld] = []

    def kept(column: pd.Series, listed: Collection[str], role: Role, heading: str | None) -> pd.Series:
        values, withheld = withhold(pd.Categorical(column), rows, listed, role, heading or "")
        if withheld and role in ("unit", "attribute"):
            withheld = withheld.beside(rows[~usable(rows)])
        found.extend([withheld] if withheld else [])
        return pd.Series(values, rows.index)

    def as_written(role: Role, listed: Collection[str]) -> pd.Series:
        text, unknown = rows[f"{role}_text"], rows[role].isna()
        if not unknown.any():
            return text
        rare = unknown & kept(text.where(unknown), listed, role, getattr(columns, role)).isna()
        return text.mask(rare).cat.remove_unused_categories()

    labels = [SPONTANEOUS, SOLICITED, *settings.labels.spontaneous, *settings.labels.solicited]
    shown = rows.assign(
        source_text=as_written("source", [name for source in settings.all_sources for name in source.names]),
        label_text=as_written("label", labels),
        unit=kept(rows["unit"], _listed(columns.unit or "", settings), "unit", columns.unit),
    )
    attributes = {
        name: kept(column, [*_listed(str(name), settings), *own_words, UNKNOWN], "attribute", str(name))
        for name, column in notifications.attributes.items()
    }
    return replace(notifications, rows=shown, attributes=pd.DataFrame(attributes, rows.index), withheld=tuple(found))


def _listed(heading: str, settings: Settings) -> list[str]:
    """The values that the settings name for the column of units or of an attribute."""
    attribute = settings.attributes.get(heading, Attribute())
    values = [*attribute.values.values(), *band_names(attribute.bands)]
    values += [value for condition in settings.conditions for value in condition.get(heading, ())]
    if spelling_key(heading) == spelling_key(settings.columns.unit or ""):
        values += [unit.name for unit in settings.units]
        values += settings.outside_list.units if settings.outside_list else ()
    return values
