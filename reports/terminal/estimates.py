"""Estimates in plain words, the answer first."""

from collections.abc import Sequence

from estimation.result import Estimate, Interval
from reports.borrowing import BORROWED, borrows, shown_figures
from reports.checked import advice_sentence, sample_sentence
from reports.parts import no_estimate
from reports.terminal.blocks import Block, Table
from reports.wording import AT_FOUND, fine_percent, given_percent, limits, number, stratum_name, with_limits
from results.result import Target

NAMED_STRATA = 4
MOST_OF_A_KIND = 6


def estimate_blocks(estimates: Sequence[Estimate], level: float) -> list[Block]:
    """The whole register in a sentence or two, and then its strata."""
    blocks: list[Block] = [f"{_answer(estimates[0], level)} {sample_sentence(estimates[0])}".strip()]
    if len(estimates) > 1:
        columns = ("", "found", "total", "missing", f"completeness ({given_percent(level)} interval)")
        blocks.append(Table(columns, [row for estimate in estimates for row in _rows(estimate)]))
        blocks += [f"! {AT_FOUND}"] if any(estimate.at_found for estimate in estimates) else []
        blocks += [BORROWED] if any(map(borrows, estimates)) else []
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
    """Each warning once, with the strata that it concerns. A borrowed figure answers one of them.

    Forty rare strata have a hundred warnings that differ only in their numbers, so one stands for its kind.
    """
    kinds: dict[str, dict[str, list[str]]] = {}
    for estimate in estimates:
        for warning in estimate.warnings:
            if warning.code != "too_wide" or not borrows(estimate):
                kinds.setdefault(warning.code, {}).setdefault(warning.message, []).append(
                    stratum_name(estimate.stratum)
                )
    if len(estimates) == 1:
        return [f"Warning: {message}" for concerned in kinds.values() for message in concerned]
    blocks: list[Block] = []
    for concerned in kinds.values():
        warnings = list(concerned.items())
        shown = len(warnings) if len(warnings) <= MOST_OF_A_KIND else 1
        blocks += [f"Warning ({_some(strata)}): {message}" for message, strata in warnings[:shown]]
        if rest := list(dict.fromkeys(name for _, strata in warnings[shown:] for name in strata)):
            blocks.append(f"Warning ({_some(rest)}): The same, with other sources or numbers. --json has each.")
    return blocks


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


def _rows(estimate: Estimate) -> list[list[str]]:
    """A stratum's own figures stay, for those who check them against other software."""
    name, found = stratum_name(estimate.stratum), number(estimate.found)
    borrowed = [[f"{name} (borrowed)", found, *_cells(*shown_figures(estimate))]] if borrows(estimate) else []
    if estimate.status != "ok":
        return borrowed or [[name, found, no_estimate(estimate.reason)]]
    own = _cells(estimate.total, estimate.missing, estimate.completeness)
    return [[name + (" !" if estimate.at_found else ""), found, *own], *borrowed]


def _cells(total: Interval, missing: Interval, completeness: Interval) -> list[str]:
    return [with_limits(total), with_limits(missing), with_limits(completeness, fine_percent)]
