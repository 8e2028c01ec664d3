"""Estimates in plain words, the answer first."""

from collections.abc import Sequence

from estimation.result import Estimate
from reports.terminal.blocks import Block, Table, as_text
from reports.terminal.cells import level_name, limits, percent, stratum_name, whole, with_limits

NAMED_STRATA = 4


def estimates_text(estimates: Sequence[Estimate], level: float) -> str:
    return as_text(estimate_blocks(estimates, level))


def estimate_blocks(estimates: Sequence[Estimate], level: float) -> list[Block]:
    """The whole register in a sentence or two, and then its strata."""
    blocks: list[Block] = [_answer(estimates[0], level)]
    if len(estimates) > 1:
        columns = ("", "found", "total", "missing", f"completeness ({level_name(level)} interval)")
        blocks.append(Table(columns, [_row(estimate) for estimate in estimates]))
    return blocks


def model_blocks(estimate: Estimate, method: str) -> list[Block]:
    """How the whole register's figure came about, for those who want to check it."""
    model = estimate.model
    if model is None:
        return []
    sentences = [f"Method: {method}."]
    if model.description:
        sentences.append(model.description[0].upper() + model.description[1:].rstrip(".") + ".")
    if model.terms:
        sentences.append(f"Dependence allowed for: {', '.join(model.terms)}.")
    if model.deviance is not None and model.df is not None:
        sentences.append(f"Deviance {model.deviance:.2f}, degrees of freedom {model.df}.")
    if otherwise := estimate.found - estimate.modelled:
        sentences.append(f"Cases modelled: {whole(estimate.modelled)}; found in some other way: {whole(otherwise)}.")
    return [" ".join(sentences)]


def warning_blocks(estimates: Sequence[Estimate]) -> list[Block]:
    """Each warning once, with the strata that it concerns."""
    concerned: dict[str, list[str]] = {}
    for estimate in estimates:
        for warning in estimate.warnings:
            concerned.setdefault(warning.message, []).append(stratum_name(estimate.stratum))
    if len(estimates) == 1:
        return [f"Warning: {message}" for message in concerned]
    return [f"Warning ({_some(strata)}): {message}" for message, strata in concerned.items()]


def _some(strata: list[str]) -> str:
    more = len(strata) - NAMED_STRATA
    return "; ".join(strata[:NAMED_STRATA]) + (f"; and {more} more" if more > 0 else "")


def _answer(estimate: Estimate, level: float) -> str:
    completeness = estimate.completeness
    if completeness.estimate is None:
        return f"Completeness cannot be estimated. {estimate.reason} Cases found: {whole(estimate.found)}."
    return (
        f"We estimate that {percent(completeness.estimate)} of all cases were found "
        f"({level_name(level)} interval: {limits(completeness, percent)}). That is {whole(estimate.found)} found "
        f"out of about {with_limits(estimate.total)}, which leaves about {with_limits(estimate.missing)} missing."
    )


def _row(estimate: Estimate) -> list[str]:
    row = [stratum_name(estimate.stratum), whole(estimate.found)]
    if estimate.status != "ok":
        return [*row, f"no estimate: {estimate.reason}"]
    return [
        *row,
        with_limits(estimate.total),
        with_limits(estimate.missing),
        with_limits(estimate.completeness, percent),
    ]
