"""What a quality check is made of, and how it says where it failed: by lines, sources and labels alone."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import pandas as pd
from great_expectations.expectations import Expectation, ExpectColumnValuesToBeInSet

from expectations.evidence import Evidence, Subject
from intake.sheets.problems import about_withheld, on_lines
from register.quality import Place, Severity
from register.rare_values import Role
from register.settings import Settings


@dataclass(frozen=True, eq=False, repr=False)
class Failure:
    """The entries of the subject's table that an expectation did not expect, and the notifications behind them."""

    entries: pd.DataFrame
    rows: pd.DataFrame
    evidence: Evidence


@dataclass(frozen=True, kw_only=True)
class Rule:
    """`fault` completes "3 notifications …" or "3 cases …": for one, then for several. `detail` adds a sentence."""

    name: str
    severity: Severity
    title: str
    subject: Subject
    expectation: Expectation
    fault: tuple[str, str]
    why: str
    remedy: str
    detail: Callable[[Failure], str] = lambda failure: ""
    needs: Callable[[Settings], object] = lambda settings: True
    """What the settings must have for the check to mean anything. Without it the check is left out."""


_MOST_VALUES_QUOTED = 6
# A source or label column has few values. One with more is some other column, perhaps of names.
_MOST_VALUES_OF_A_CODE = 30


def all_zero(column: str) -> Expectation:
    """As a set, since the library checks a range in Python, a row at a time."""
    return ExpectColumnValuesToBeInSet(column=column, value_set=[0])


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def places_of(rows: pd.DataFrame) -> tuple[Place, ...]:
    by_file = rows["line"].groupby(rows["file"], observed=True, sort=False)
    return tuple(Place(str(file), tuple(lines.drop_duplicates().sort_values().tolist())) for file, lines in by_file)


def where(places: Sequence[Place], name_files: bool = True) -> str:
    parts = [on_lines(place.lines, shown=5) + (f" of {place.file}" if name_files else "") for place in places[:3]]
    return "; ".join(parts) + (f"; and in {counted(len(places) - 3, 'more file')}" if len(places) > 3 else "")


def quoted_values(failure: Failure, role: Role) -> str:
    """Each value of the source or label column with its lines, commonest first. The reader withheld the rare ones."""
    rows, text = failure.rows, failure.rows[f"{role}_text"]
    counts = text.value_counts()
    values = list(counts[counts > 0].index)
    if len(values) > _MOST_VALUES_OF_A_CODE:
        return f"They hold over {_MOST_VALUES_OF_A_CODE} different values, so `columns` may name the wrong column."
    found = [(_quoted(value), text == value) for value in values[:_MOST_VALUES_QUOTED]]
    found += [("a rare value", text.isna())] if text.isna().any() else []
    parts = [
        f"{value} on {where(places_of(rows[there]), rows['file'].nunique() > 1)}" if len(found) > 1 else value
        for value, there in found
    ]
    if len(values) > _MOST_VALUES_QUOTED:
        parts.append(counted(len(values) - _MOST_VALUES_QUOTED, "other value"))
    return f"Found: {'; '.join(parts)}. {rare_values(failure, role)}"


def rare_values(failure: Failure, role: Role) -> str:
    withheld = [one for one in failure.evidence.notifications.withheld if one.role == role]
    return about_withheld(withheld) if withheld else ""


def _quoted(value: str) -> str:
    if not value:
        return "an empty cell"
    short = value if len(value) <= 40 else value[:39] + "…"
    return json.dumps(short, ensure_ascii=not short.isprintable())
