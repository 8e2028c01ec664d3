"""Estimates in plain words, the answer first."""

from collections.abc import Sequence

from estimation.result import Estimate
from reports.borrowing import BORROWED, borrows, shown_figures
from reports.checked import advice_sentence, sample_sentence
from reports.parts import no_estimate
from reports.terminal.blocks import Block, Table
from reports.wording import AT_FOUND, fine_percent, given_percent, limits, number, stratum_name, with_limits
from results.result import Target

NAMED_STRATA = 4


def estimate_blocks(estimates: Sequence[Estimate], level: float) -> list[Block]:
    """The whole register in a sentence or two, and then its strata."""
    blocks: list[Block] = [f"{_answer(estimates[0], level)} {sample_sentence(estimates[0])}".strip()]
    if len(estimates) > 1:
        columns = ("", "found", "total", "missing", f"completeness ({given_percent(level)} interval)")
        blocks.append(Table(columns, [_row(estimate) for estimate in estimates]))
        blocks += [f"! {AT_FOUND}"] if any(estimate.at_found for estimate in estimates) else []
        blocks += [f"* {BORROWED}"] if any(map(borrows, estimates)) else []
    return blocks


def target_sentence(target: Target, whole: Estimate) -> str:
    findings = {
        "met": "The target of {} is met: the whole interval reaches it.",
        "not met": "The target of {} is not met: the whole interval lies below it.",
        "cannot tell": "We cannot tell whether the target of {} is met: the counts allow either.",
    }
    finding = "We cannot yet tell whether the target of {} is met." if target.held_back else findings[target.verdict]
    return f"{finding.format(given_percent(target.completeness))} {advice_sentence(target, whole)}".strip()


def warning_blocks(estimates: Sequence[Estimate]) -> list[Block]:
    """Each warning once, with the strata that it concerns. None concerns a borrowed figure."""
    concerned: dict[str, list[str]] = {}
    for estimate in estimates:
        for warning in () if borrows(estimate) else estimate.warnings:
            concerned.setdefault(warning.message, []).append(stratum_name(estimate.stratum))
    if len(estimates) == 1:
        return [f"Warning: {message}" for message in concerned]
    return [f"Warning ({_some(strata)}): {message}" for message, strata in concerned.items()]


def _some(strata: list[str]) -> str:
    more = len(strata) - NAMED_STRATA
    return "; ".join(strata[:NAMED_STRATA]) + (f"; and {more} more" if more > 0 else "")


def _answer(estimate: Estimate, level: float) -> str:
    completeness = estimate.completeness
    # A lower limit of 1 comes only from the floor under the total.
    if completeness.estimate is None or completeness.lower == 1:
        return f"Completeness cannot be estimated. {estimate.reason or AT_FOUND} Cases found: {number(estimate.found)}."
    return (
        f"We estimate that {fine_percent(completeness.estimate)} of all cases were found "
        f"({given_percent(level)} interval: {limits(completeness, fine_percent)}). That is "
        f"{number(estimate.found)} found out of about {with_limits(estimate.total)}, which leaves about "
        f"{with_limits(estimate.missing)} missing."
    ) + (f" {AT_FOUND}" if estimate.at_found else "")


def _row(estimate: Estimate) -> list[str]:
    mark = " *" if borrows(estimate) else " !" if estimate.at_found else ""
    row = [stratum_name(estimate.stratum) + mark, number(estimate.found)]
    total, missing, completeness = shown_figures(estimate)
    if completeness.estimate is None:
        return [*row, no_estimate(estimate.reason)]
    return [*row, with_limits(total), with_limits(missing), with_limits(completeness, fine_percent)]
