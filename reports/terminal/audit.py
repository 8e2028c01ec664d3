"""The short summary of an audit."""

from pathlib import Path

from reports.quality_page import excluded_sentence, for_the_settings
from reports.terminal.blocks import Block, Heading, as_text
from reports.terminal.estimates import estimate_blocks, target_sentence, warning_blocks
from reports.terminal.quality import quality_verdict, read_sentence
from reports.wording import fine_percent, given_percent, number, with_limits
from results.result import Labels, Results

_MOST_STRATA = 20
_MOST_UNITS_NAMED = 6


def audit_text(results: Results, folder: Path) -> str:
    # The path stands on a line of its own and unwrapped, so that a terminal can open it.
    return f"{as_text(audit_blocks(results))}\n\nReport: {folder / 'index.html'}"


def title_of(results: Results) -> str:
    period = results.period
    dates = f"{period.name} ({period.start} to {period.end})" if period.start else "all cases"
    return f"{results.register}, {dates}"


def audit_blocks(results: Results) -> list[Block]:
    shown = results.estimates if len(results.estimates) <= _MOST_STRATA + 1 else results.estimates[:1]
    not_compared = results.expected_cases.left_out if results.expected_cases else ()
    answer, *strata = estimate_blocks(shown, results.level)
    return [
        *([read_sentence(results.read)] if results.read else []),
        Heading(title_of(results)),
        answer,
        *_beside_the_answer(results),
        *strata,
        *_units(results),
        *(f"Warning: {warning.message}" for warning in results.warnings),
        *(f"Note: {note.message}" for note in not_compared if note not in results.warnings),
        *warning_blocks(results.estimates[:1]),
        *(f"Warning: {check.message}" for check in for_the_settings(results.quality)),
        f"{quality_verdict(results.quality)} {excluded_sentence(results.quality, results.tally)}".strip(),
    ]


def _beside_the_answer(results: Results) -> list[str]:
    lines = _labels(results.labels) if results.labels else []
    if (eurocat := results.eurocat) and eurocat.status == "ok":
        lines.append(
            f"The EUROCAT procedure, which trusts a single model, gives a total of {with_limits(eurocat.total)} "
            f"and a completeness of {with_limits(eurocat.completeness, fine_percent)}."
        )
    if (timeliness := results.timeliness) and round(timeliness.still_to_come.estimate or 0):
        lines.append(f"Cases still to come: {with_limits(timeliness.still_to_come)}.")
    if results.target:
        lines.append(target_sentence(results.target, results.estimates[0]))
    if results.simulated:
        truth = f" Its true total is {number(results.true_total)}." if results.true_total else ""
        lines.append(f"This register is simulated.{truth}")
    return lines


def _labels(labels: Labels) -> list[str]:
    lines = []
    if (taken := labels.as_labelled) and taken.status == "ok":
        lines.append(f"As labelled, it would look {with_limits(taken.completeness, fine_percent)} complete.")
    if supposed := [one for one in labels.supposed if one.status == "ok"]:
        figures = (f"{fine_percent(one.completeness.estimate)} if {given_percent(one.share)} were" for one in supposed)
        lines.append(f"If repeat notifications were solicited, completeness falls: to {', '.join(figures)}.")
    return lines


def _units(results: Results) -> list[str]:
    if not results.units:
        return []
    alerted = [unit.unit for unit in results.units if unit.alerts]
    names = ", ".join(alerted[:_MOST_UNITS_NAMED]) or "none"
    more = f" and {len(alerted) - _MOST_UNITS_NAMED} more" if len(alerted) > _MOST_UNITS_NAMED else ""
    return [f"Units with a report: {len(results.units):,}. With alerts: {names}{more}."]
