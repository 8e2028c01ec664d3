"""Columns of counts, with any country's marks for thousands."""

import re

import numpy as np
from numpy.typing import NDArray

from estimation.errors import InputError
from estimation.result import Caveat
from estimation.table import MAX_CASES
from intake.sheets.columns import where
from intake.sheets.problems import on_lines
from intake.sheets.sheet import Sheet

COUNT = "count"
"""The heading of the counts, unless another is named."""

_NOT_KNOWN = {"", "?", "-", "–", ".", "na", "n/a", "nan", "unknown"}
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([,. '’\u00a0\u202f\u2009])[0-9]{3}(?:\2[0-9]{3}){0,3})(?:(?!\2)[.,]0*)?")
_PLAIN = re.compile(r"\+?([0-9]{1,15})(?:[.,]0*)?")
_EXPONENT = re.compile(r"[0-9](?:\.([0-9]+))?[eE]\+0?([0-9])")
_FULL_WIDTH = str.maketrans("０１２３４５６７８９，．", "0123456789,.")
_THREE_ZEROS = re.compile(r"[0-9]+[.,]000")


def read_counts(sheet: Sheet, heading: str, uncaptured: NDArray[np.bool_]) -> tuple[NDArray[np.int64], list[Caveat]]:
    """Published tables leave the count open on the `uncaptured` row, which no source is marked on. It is then 0."""
    column = sheet.column(heading)
    texts = [text for text in column.categories.tolist() if text.lower() not in _NOT_KNOWN]
    # 12.000 is twelve only where every count is written with three decimals.
    decimals = len(texts) > 0 and all(_THREE_ZEROS.fullmatch(text) for text in texts)
    if decimals and all(_GROUPED.fullmatch(text) for text in texts):
        raise InputError(
            f'{sheet.name}: every count in column "{heading}" ends in three zeros after a point or comma, which may '
            "mark thousands or decimals. Write the counts as plain whole numbers."
        )
    counts = np.array([_count(text, decimals) for text in column.categories.tolist()], dtype=np.int64)[column.codes]
    counts[uncaptured & where(column, lambda text: text.lower() in _NOT_KNOWN)] = 0
    if (counts < 0).any():
        raise InputError(
            f'{sheet.name}: the count in column "{heading}" is not a whole number of 0 or more on '
            f"{on_lines(sheet.lines[counts < 0])}. Correct it."
        )
    if counts.sum(dtype=float) > MAX_CASES:
        raise InputError(f'{sheet.name}: the counts in column "{heading}" add up to over {MAX_CASES:,} cases.')
    pointed = where(column, lambda text: not decimals and re.fullmatch(r"[0-9]{1,3}\.[0-9]{3}", text)) & (counts > 999)
    message = (
        f"{sheet.name}: the point in the count on {on_lines(sheet.lines[pointed])} was read as marking thousands, "
        "since a count is a whole number."
    )
    return counts, [Caveat("thousands_point", message)] if pointed.any() else []


def _count(text: str, decimals: bool) -> int:
    """-1 for what is no count."""
    text = text.translate(_FULL_WIDTH)
    if not decimals and (grouped := _GROUPED.fullmatch(text)):
        return int(grouped[1].replace(grouped[2], ""))
    if plain := _PLAIN.fullmatch(text):
        return int(plain[1])
    # R writes 100000 as 1e+05, and NumPy 45 as 4.500000e+01. A spreadsheet's 1.23E+05 has lost digits.
    power = _EXPONENT.fullmatch(text)
    exact = power is not None and (power[1] is None or len(power[1]) >= int(power[2]))
    return int(float(text)) if exact and float(text).is_integer() else -1
