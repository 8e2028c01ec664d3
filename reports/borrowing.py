"""When a stratum is shown with its pooled figure in place of its own."""

from estimation.average.caveats import TOO_WIDE
from estimation.checked import counts_at
from estimation.result import Estimate, Interval
from reports.wording import limits, percent

BORROWED = (
    "A borrowed figure comes from one model of all strata, where the stratum’s own cases give no figure or too wide a "
    "one. It takes the stratum to be like the others, as far as its cases do not show otherwise."
)


def borrows(estimate: Estimate) -> bool:
    """A stratum with a checked sample keeps its own figure, since the pooled one knows nothing of the sample."""
    if estimate.pooled is None or estimate.checked:
        return False
    own = _width(estimate.completeness)
    return estimate.status != "ok" or (own > TOO_WIDE and _width(estimate.pooled) < own)


def shown_figures(estimate: Estimate) -> tuple[Interval, Interval, Interval]:
    """The total, the missing and completeness."""
    if estimate.pooled and borrows(estimate):
        return *counts_at(estimate.pooled, estimate.found), estimate.pooled
    return estimate.total, estimate.missing, estimate.completeness


def borrowed_note(estimate: Estimate) -> str:
    own = limits(estimate.completeness, percent) or "no figure"
    return f"Borrowed from the other strata. On its own: {own}."


def _width(interval: Interval) -> float:
    return (1 if interval.upper is None else interval.upper) - (interval.lower or 0)
