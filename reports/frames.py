"""Estimates as a pandas DataFrame."""

from collections.abc import Sequence

import pandas as pd

from estimation.result import Estimate


def estimates_frame(estimates: Sequence[Estimate]) -> pd.DataFrame:
    """One row for each estimate, with a column for each attribute that is empty where the row does not split by it."""
    figures = pd.DataFrame([_figures(estimate) for estimate in estimates])
    attributes = pd.DataFrame([estimate.stratum for estimate in estimates], dtype="str")
    # A register may well call an attribute `status` or `total`.
    attributes.columns = pd.Index([f"stratum_{name}" if name in figures else name for name in attributes.columns])
    return pd.concat([attributes, figures], axis="columns")


def _figures(estimate: Estimate) -> dict[str, object]:
    row: dict[str, object] = {"status": estimate.status, "found": estimate.found, "modelled": estimate.modelled}
    for name in ("total", "missing", "completeness"):
        interval = getattr(estimate, name)
        for suffix, value in (("", interval.estimate), ("_lower", interval.lower), ("_upper", interval.upper)):
            row[name + suffix] = float("nan") if value is None else value
    return row | {
        "seen_more_than_once": estimate.seen_more_than_once,
        "terms": ", ".join(estimate.model.terms) if estimate.model else "",
        "warnings": ", ".join(warning.code for warning in estimate.warnings),
        "reason": estimate.reason,
    }
