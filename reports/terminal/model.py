"""How an estimate came about, for those who want to check it."""

from typing import Any

from estimation.result import Estimate, Interval
from reports.terminal.blocks import Block, Table
from reports.wording import fine_percent, listed, number, with_limits

LARGE_RESIDUAL = 2
MOST_ROWS = 5


def model_blocks(estimate: Estimate, method: str) -> list[Block]:
    model = estimate.model
    if model is None:
        return []
    kind = model.details.get("interval")
    sentences = [f"Method: {method}, with the {kind} interval." if kind else f"Method: {method}."]
    if model.description:
        sentences.append(model.description.rstrip(".") + ".")
    # An average has no deviance, and its description already weighs its terms.
    if model.terms and model.deviance is not None:
        sentences.append(f"Terms for dependence: {', '.join(model.terms)}.")
    if model.deviance is not None and model.df is not None:
        sentences.append(f"Deviance {model.deviance:.2f}, degrees of freedom {model.df}.")
    if otherwise := estimate.found - estimate.modelled:
        sentences.append(f"Cases modelled: {number(estimate.modelled)}; found in some other way: {number(otherwise)}.")
    return [" ".join(sentences), *(table for table in _details(model.details) if table.rows)]


def _details(details: dict[str, Any]) -> list[Table]:
    """What only some methods have. The JSON holds every row."""
    estimators = [
        [row["name"], with_limits(Interval(row["total"], row["lower"], row["upper"]))]
        for row in details.get("estimators", ())
    ]
    graphs = [
        [", ".join(row["terms"]) or "independence", fine_percent(row["probability"])]
        for row in details.get("graphs", ())
    ]
    residuals = [
        [listed(row["sources"]), number(row["observed"]), number(row["fitted"], 1), number(row["residual"], 1)]
        for row in details.get("residuals", ())
        if abs(row["residual"]) > LARGE_RESIDUAL
    ]
    return [
        Table(("estimator", "total"), estimators),
        Table(("likeliest models", "probability"), graphs[:MOST_ROWS]),
        Table(("fitted worst: cases captured only by", "cases", "fitted", "residual"), residuals[:MOST_ROWS]),
    ]
