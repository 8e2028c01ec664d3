"""The units that need a call, the most urgent first."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import quote

from reports.parts import with_name
from reports.wording import counted, listed, number, percent
from results.result import Results
from results.units.result import Alert, UnitResult

# Cases that are being lost now come before a figure that is merely low, flattered or late.
_URGENCY = (
    *("no_cases", "cases_fell", "fewer_than_expected", "source_dropped"),
    *("lower", "source_low", "labels_doubtful", "slow"),
)


@dataclass(frozen=True)
class Call:
    unit: str
    link: str
    reasons: Sequence[str]


def calls_of(results: Results) -> list[Call]:
    ranked = []
    for unit in results.units:
        if reasons := sorted(_reasons(unit), key=lambda reason: _URGENCY.index(reason[0])):
            call = Call(unit.unit, quote(unit.report), [words for _, words in reasons])
            ranked.append(((_URGENCY.index(reasons[0][0]), -len(reasons), -(unit.missing.estimate or 0)), call))
    return [call for _, call in sorted(ranked, key=lambda pair: pair[0])]


def _reasons(unit: UnitResult) -> list[tuple[str, str]]:
    """A source that has fallen everywhere is no matter for the unit."""
    reasons = [(alert.code, words) for alert in unit.alerts if not alert.everywhere and (words := _alert(alert, unit))]
    if low := [alert.source for alert in unit.alerts if alert.code == "source_low"]:
        words = f"{listed(low)} {'reports' if len(low) == 1 else 'report'} far less than elsewhere."
        reasons.append(("source_low", with_name(words, low[0] if len(low) == 1 else "")))
    if unit.comparison == "lower":
        figures = f"{percent(unit.completeness.estimate)} complete, against {percent(unit.expected)}"
        reasons.append(("lower", f"It is about {figures} expected for its mix of cases."))
    if not unit.found and not reasons:
        reasons.append(("no_cases", "The register has no cases from it."))
    return reasons


def _alert(alert: Alert, unit: UnitResult) -> str:
    if alert.code == "source_dropped":
        since = f" since about {alert.since}" if alert.since else ""
        return with_name(f"{alert.source} has {'stopped' if alert.stopped else 'fallen off'}{since}.", alert.source)
    cases = unit.expected_cases
    if cases and alert.code in ("cases_fell", "fewer_than_expected"):
        by_history = alert.code == "cases_fell"
        if expectation := cases.by_history if by_history else cases.by_population:
            to_come = f", and {number(cases.still_to_come)} to come" if round(cases.still_to_come) else ""
            basis = "earlier years suggest" if by_history else "population suggests"
            return f"It has {counted(cases.found, 'case')}{to_come}, where its {basis} {number(expectation.expected)}."
    return {
        "labels_doubtful": "It seems to enter answers to requests as spontaneous, which flatters it.",
        "slow": "Its cases are slow to arrive.",
    }.get(alert.code, "")
