"""What a quality check is made of, and how it says where it failed: by lines, sources and labels alone."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import pandas as pd
from great_expectations.expectations import Expectation

from expectations.evidence import Evidence, Subject
from intake.sheets.problems import on_lines
from register.quality import Place, Severity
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


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def places_of(rows: pd.DataFrame) -> tuple[Place, ...]:
    by_file = rows["line"].groupby(rows["file"], observed=True, sort=False)
    return tuple(Place(str(file), tuple(lines.drop_duplicates().sort_values().tolist())) for file, lines in by_file)


def where(places: Sequence[Place], name_files: bool = True) -> str:
    parts = [on_lines(place.lines, shown=5) + (f" of {place.file}" if name_files else "") for place in places[:3]]
    return "; ".join(parts) + (f"; and in {counted(len(places) - 3, 'more file')}" if len(places) > 3 else "")


def quoted_values(rows: pd.DataFrame, column: str) -> str:
    """Each value of the source or label column with its lines, commonest first."""
    counts = rows[column].value_counts()
    values = list(counts[counts > 0].index)
    if len(values) > _MOST_VALUES_OF_A_CODE:
        return f"They hold {len(values):,} different values, so `columns` may name the wrong column."
    if len(values) == 1:
        return f"Found: {_quoted(values[0])}."
    parts = [
        f"{_quoted(value)} on {where(places_of(rows[rows[column] == value]), rows['file'].nunique() > 1)}"
        for value in values[:_MOST_VALUES_QUOTED]
    ]
    if len(values) > _MOST_VALUES_QUOTED:
        parts.append(counted(len(values) - _MOST_VALUES_QUOTED, "other value"))
    return "Found: " + "; ".join(parts) + "."


def _quoted(value: str) -> str:
    if not value:
        return "an empty cell"
    short = value if len(value) <= 40 else value[:39] + "…"
    return json.dumps(short, ensure_ascii=not short.isprintable())
