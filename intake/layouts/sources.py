"""Which source told of each row's case, and whether it was asked: the part in which layouts differ."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from estimation.errors import InputError
from estimation.result import Caveat
from intake.sheets.columns import Column, constant, joined, named
from intake.sheets.sheet import Sheet
from intake.sheets.stack import Stack
from intake.values.marks import OTHER, TICKED, Marks
from intake.values.spellings import meanings
from register.notifications import OTHERWISE, SOLICITED, SPONTANEOUS
from register.settings import Settings
from register.settings.sources import Source
from register.text import code_key, spelling_key

LABELS = (SPONTANEOUS, SOLICITED)
_MOST_CODES = 40


@dataclass(frozen=True, eq=False, repr=False)
class Told:
    """Notifications, each with the `row` of the stack that it comes from, its source and its label."""

    rows: pd.DataFrame
    labelled: bool
    notes: tuple[Caveat, ...] = ()


def source_headings(source: Source, settings: Settings) -> list[str]:
    """The headings that a source's own column may have: its names, alone or as REDCap writes a checkbox."""
    field = settings.columns.source or "source"
    names = (source.name, *source.aliases)
    forms = [form for name in names for form in (name, f"{field}___{name}", f"{field} (choice={name})")]
    return list({spelling_key(form): form for form in forms}.values())


def receipt_heading(source_heading: str) -> str:
    """Under which a source's dates are kept once its own column has become ticks."""
    return f"{source_heading} (as dates of receipt)"


def row_for_each_notification(stack: Stack, settings: Settings) -> Told:
    names = {code_key(name): source.name for source in settings.all_sources for name in (source.name, *source.aliases)}
    names[code_key(OTHERWISE)] = OTHERWISE
    source_text, source = _read_known(stack, settings.columns.source, names, _source_names(settings), "source")
    label_text, label = _read_labels(stack, settings)
    rows = {"row": np.arange(len(source)), "source": source, "label": label}
    return Told(
        pd.DataFrame(rows | {"source_text": source_text, "label_text": label_text}), settings.columns.label is not None
    )


def column_for_each_source(stack: Stack, settings: Settings) -> Told:
    """A cell holds a tick or a label. A tick has its row's label, if there is a column of labels."""
    row_text, row_label = _read_labels(stack, settings)
    pieces, notes = [], []
    ticked, worded, gaps, marked = (np.zeros(len(stack.lines), dtype=bool) for _ in range(4))
    for source in settings.all_sources:
        for heading in source_headings(source, settings):
            if not any(sheet.has(heading) for sheet in stack.sheets):
                continue
            marks = [Marks.read(sheet, heading) for sheet in stack.sheets]
            kinds = np.concatenate([column.kinds for column in marks])
            text, label = _read_known(stack, heading, _label_codes(settings), LABELS, "source", kinds == OTHER)
            # Codes such as 0 and 1 that belong to a column of labels say nothing of these cells.
            word = ~pd.isna(label) & (
                (kinds == OTHER) | (settings.columns.label is None and settings.layout != "table")
            )
            tick = (kinds == TICKED) & ~word
            rows = np.flatnonzero(word | tick | (kinds == OTHER))
            texts = _either(tick[rows], row_text[rows], text[rows])
            pieces.append(_piece(rows, source.name, heading, _either(tick[rows], row_label[rows], label[rows]), texts))
            marked[rows] = True
            ticked, worded = ticked | tick, worded | word
            gaps |= np.concatenate([column.gaps for column in marks])
    rows = np.flatnonzero(~marked)
    pieces.append(_piece(rows, OTHERWISE, "", constant(SPONTANEOUS, len(rows)), constant("", len(rows))))
    if gaps.any():
        message = (
            f"A source's column is empty on {stack.place(gaps)}, and says no in so many words elsewhere. The empty "
            "cells were also taken as no. If they mean not known, the register looks less complete than it is."
        )
        notes.append(Caveat("source_cell_empty", message))
    if worded.any() and ticked.any() and settings.columns.label is None:
        message = (
            f"The sources' columns hold labels, but only a tick on {stack.place(ticked)}. A tick was taken as "
            "spontaneous. If some were solicited, the register looks more complete than it is."
        )
        notes.append(Caveat("tick_among_labels", message))
    frame = pd.DataFrame({"row": np.concatenate([piece["row"] for piece in pieces])})
    for name in ("source", "label", "source_text", "label_text"):
        frame[name] = joined([piece[name].array for piece in pieces])
    frame["source"] = frame["source"].cat.set_categories(_source_names(settings))
    frame["label"] = frame["label"].cat.set_categories(LABELS)
    labelled = settings.columns.label is not None or bool(worded.any())
    return Told(frame.sort_values("row", kind="stable", ignore_index=True), labelled, tuple(notes))


def absent_sources(sheet: Sheet, settings: Settings) -> dict[str, str]:
    """The sources that have no column, and the setting that names each."""
    return {
        source.name: "`sources`" if source in settings.sources else "`supplementary`"
        for source in settings.all_sources
        if not any(map(sheet.has, source_headings(source, settings)))
    }


def _source_names(settings: Settings) -> list[str]:
    return [*(source.name for source in settings.all_sources), OTHERWISE]


def _label_codes(settings: Settings) -> dict[str, str]:
    own = {code_key(code): label for label in LABELS for code in getattr(settings.labels, label)}
    return {label: label for label in LABELS} | own


def _read_labels(stack: Stack, settings: Settings) -> tuple[Column, Column]:
    if settings.columns.label is None:
        blank = constant("", len(stack.lines))
        return blank, named(blank, [SPONTANEOUS], LABELS)
    return _read_known(stack, settings.columns.label, _label_codes(settings), LABELS, "label")


def _read_known(
    stack: Stack,
    heading: str | None,
    known: dict[str, str],
    order: tuple[str, ...] | list[str],
    kind: str,
    among: NDArray[np.bool_] | None = None,
) -> tuple[Column, Column]:
    """The cells, and the names that they stand for."""
    read = [meanings(sheet, heading, known) for sheet in stack.sheets]
    text = joined([column for column, _ in read])
    names = joined([named(column, found, order) for column, found in read])
    # The quality report quotes what is unknown, which must not be a column of people's names taken by mistake.
    unknown = pd.isna(names) if among is None else pd.isna(names) & among
    if unknown.mean() > 0.9 and (strange := len(np.unique(text.codes[unknown]))) > _MOST_CODES:
        raise InputError(
            f'The column "{heading}" has {strange:,} different values that the settings do not know, so it can '
            f"hardly be a {kind} column. Check the names under `columns` and `sources`."
        )
    return text, names


def _either(first: NDArray[np.bool_], one: Column, other: Column) -> Column:
    return joined([one, other])[np.arange(len(first)) + np.where(first, 0, len(first))]


def _piece(rows: NDArray[np.intp], source: str, heading: str, label: Column, label_text: Column) -> pd.DataFrame:
    sources = {"source": constant(source, len(rows)), "source_text": constant(heading, len(rows))}
    return pd.DataFrame({"row": rows, "label": label, "label_text": label_text} | sources)
