"""How an estimate came about, for those who want to check it."""

from collections.abc import Callable, Sequence
from typing import Any

from estimation.result import Estimate, Interval
from reports.terminal.blocks import Block, Table
from reports.wording import fine_percent, listed, number, stratum_name, with_limits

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
        if method == "jolly-seber" and (p_value := model.details["p_value"]) is not None:
            sentences.append("Test of fit: p " + (f"= {p_value:.3f}." if p_value >= 0.001 else "< 0.001."))
    if otherwise := estimate.found - estimate.modelled:
        sentences.append(f"Cases modelled: {number(estimate.modelled)}; found in some other way: {number(otherwise)}.")
    return [" ".join(sentences), *(table for table in _details(model.details) if table.rows)]


def occasion_blocks(estimates: Sequence[Estimate]) -> list[Block]:
    """An open population's rates. One that cannot be estimated is left blank."""
    forms: dict[str, Callable[[float], str]] = {"capture": fine_percent, "survival": fine_percent, "entries": number}
    rows = [
        [stratum_name(estimate.stratum)]
        + [with_limits(Interval(**rates[key]), form) if rates[key] else "" for key, form in forms.items()]
        for estimate in estimates
        if estimate.model and any((rates := estimate.model.details).get(key) for key in forms)
    ]
    columns = ("", "chance of capture", "survival to the next", "entries before the next")
    meaning = "The first total is of everyone ever present, and an occasion's is of those present then."
    return [meaning, Table(columns, rows)] if rows else []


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
