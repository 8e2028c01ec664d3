"""Estimates as a pandas DataFrame."""

from collections.abc import Sequence
from dataclasses import astuple

import pandas as pd

from estimation.result import Estimate, Interval
from results.units.result import UnitResult


def estimates_frame(estimates: Sequence[Estimate]) -> pd.DataFrame:
    """One row for each estimate, with a column for each attribute that is empty where the row does not split by it."""
    figures = pd.DataFrame([_figures(estimate) for estimate in estimates])
    attributes = pd.DataFrame([estimate.stratum for estimate in estimates], dtype="str")
    # A register may well call an attribute `status` or `total`.
    attributes.columns = pd.Index([f"stratum_{name}" if name in figures else name for name in attributes.columns])
    return pd.concat([attributes, figures], axis="columns")


def units_frame(units: Sequence[UnitResult]) -> pd.DataFrame:
    """One row for each unit. With no units it still has its columns."""
    columns = list(_unit(UnitResult("", "", "not_estimable", None, 0)))
    return pd.DataFrame([_unit(unit) for unit in units], columns=columns)


def _unit(unit: UnitResult) -> dict[str, object]:
    return {
        "unit": unit.unit,
        "status": unit.status,
        "found": unit.found,
        **_intervals(unit),
        "expected": _or_nan(unit.expected),
        "comparison": unit.comparison,
        "alerts": ", ".join(alert.code for alert in unit.alerts),
        "reason": unit.reason,
    }


def _intervals(result: Estimate | UnitResult) -> dict[str, float]:
    return _columns({"total": result.total, "missing": result.missing, "completeness": result.completeness})


def _columns(intervals: dict[str, Interval]) -> dict[str, float]:
    return {
        name + suffix: _or_nan(value)
        for name, interval in intervals.items()
        for suffix, value in zip(("", "_lower", "_upper"), astuple(interval), strict=True)
    }


def _or_nan(value: float | None) -> float:
    """None would leave a column of numbers as one of objects."""
    return float("nan") if value is None else value


def _figures(estimate: Estimate) -> dict[str, object]:
    return {
        "status": estimate.status,
        "found": estimate.found,
        "modelled": estimate.modelled,
        **_intervals(estimate),
        "seen_more_than_once": estimate.seen_more_than_once,
        "terms": ", ".join(estimate.model.terms) if estimate.model else "",
        "warnings": ", ".join(warning.code for warning in estimate.warnings),
        "reason": estimate.reason,
        **_columns({"pooled": estimate.pooled or Interval()}),
    }
