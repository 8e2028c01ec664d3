"""The top of the register's report: the answer, the verdict on a target, and the EUROCAT procedure's figure."""

from collections.abc import Sequence
from dataclasses import dataclass

from estimation.result import Estimate
from reports.checked import advice_sentence, sample_sentence
from reports.parts import KeyFigure, Table, figures_row
from reports.wording import AT_FOUND, counted, fine_percent, given_percent, limits, number
from results.result import Results, Target

_VERDICTS = {
    "met": "The whole interval is at or above it.",
    "not met": "The whole interval is below it.",
    "cannot tell": "The data allow a figure on either side of it.",
}


@dataclass(frozen=True)
class Answer:
    sentence: str
    explanation: str
    figures: Sequence[KeyFigure]
    verdict: str
    verdict_reason: str
    beside_eurocat: Table | None
    why_they_differ: str
    cautions: Sequence[str]


def answer_of(results: Results) -> Answer:
    whole, target = results.estimates[0], results.target
    return Answer(
        sentence=headline(whole, results.level),
        explanation=f"{_explanation(whole)} {sample_sentence(whole)}".strip(),
        figures=_figures(results),
        verdict=verdict_sentence(target) if target else "",
        verdict_reason=_verdict_reason(target, whole) if target else "",
        beside_eurocat=_beside_eurocat(results, results.eurocat) if results.eurocat else None,
        why_they_differ=_why_they_differ(results) if results.eurocat else "",
        cautions=[warning.message for warning in whole.warnings],
    )


def headline(whole: Estimate, level: float) -> str:
    # A lower limit of 1 comes only from the floor under the total.
    if whole.completeness.estimate is None or whole.completeness.lower == 1 or whole.at_found:
        return f"The register has {counted(whole.found, 'case')}, but these data cannot show how complete it is."
    span = limits(whole.completeness, fine_percent)
    interval = f" ({given_percent(level)} interval: {span})" if span else ""
    return f"We estimate that the register is {fine_percent(whole.completeness.estimate)} complete{interval}."


def verdict_sentence(target: Target) -> str:
    return f"Target of {given_percent(target.completeness)}: {target.verdict}."


def overlaps_only(whole: Estimate) -> str:
    if not whole.checked:
        return ""
    alone = whole.checked.from_overlaps.estimate
    return "The headline takes account of the checked sample, and these figures do not." + (
        "" if alone is None else f" Set them beside {fine_percent(alone)}, this audit’s figure by the overlaps alone."
    )


def _verdict_reason(target: Target, whole: Estimate) -> str:
    reason = _VERDICTS[target.verdict] if whole.status == "ok" and not target.held_back else ""
    return f"{reason} {advice_sentence(target, whole)}".strip()


def _explanation(whole: Estimate) -> str:
    if whole.total.estimate is None:
        return whole.reason or ""
    if whole.at_found:
        return AT_FOUND
    if round(whole.total.estimate) == whole.found:
        return f"It has {counted(whole.found, 'case')}, and the best estimate is that hardly any are missing."
    return (
        f"It has {number(whole.found)} of an estimated {number(whole.total.estimate)} cases, "
        f"which leaves about {number(whole.missing.estimate)} missing."
    )


def _figures(results: Results) -> list[KeyFigure]:
    whole = results.estimates[0]
    figures = [KeyFigure("Cases found", number(whole.found))]
    if whole.status == "ok":
        figures += [
            KeyFigure("Estimated missing", number(whole.missing.estimate), limits(whole.missing)),
            KeyFigure("Estimated total", number(whole.total.estimate), limits(whole.total)),
        ]
    if results.true_total:
        truly = f"{fine_percent(whole.found / results.true_total)} found"
        figures.append(KeyFigure("True total (simulated)", number(results.true_total), truly))
    return figures


def _beside_eurocat(results: Results, eurocat: Estimate) -> Table:
    whole = results.estimates[0]
    rows = [
        figures_row("This audit", whole, whole.reason, strong=True),
        figures_row("EUROCAT procedure", eurocat, eurocat.reason),
    ]
    return Table("Beside the EUROCAT procedure", ("Method", "Found", "Total", "Completeness"), rows)


def _why_they_differ(results: Results) -> str:
    opening = "The EUROCAT procedure picks one model and treats it as certain"
    if results.estimates[0].checked:
        return f"{opening}, and takes no account of the checked sample."
    if results.method == "average":
        return (
            f"{opening}, while this audit averages over many and allows for dependence between sources "
            "that no data can show."
        )
    return f"{opening}, while this audit uses the method “{results.method}”, which rests on other assumptions."
