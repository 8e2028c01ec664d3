"""What a unit's report says in words."""

from estimation.result import Interval
from estimation.units.result import FunnelPosition
from reports.disclosure.counts import fewer_than
from reports.disclosure.unit import ShownAction, ShownUnit
from reports.parts import with_name
from reports.wording import limits, number, percent

_COMPARISONS = {"lower": "lower than", "in line": "in line with", "higher": "higher than"}
_POSITIONS: dict[FunnelPosition, str] = {
    "far below": "Your unit lies below the outer limit: it stands out clearly from the others.",
    "below": "Your unit lies between the two lower limits. That is worth a look, though chance alone can put it there.",
    "within": "Your unit lies inside the limits, so it does not stand out from the usual spread between units.",
    "above": "Your unit lies between the two upper limits, though chance alone can put it there.",
    "far above": "Your unit lies above the outer limit: it stands out clearly from the others.",
}


def answer(unit: ShownUnit) -> str:
    if not unit.found.high:
        return "The register has no cases from your unit for this period."
    if unit.found.hidden:
        return f"The register has {unit.found} cases from your unit: too few to estimate how many are missing."
    if unit.completeness.estimate is None:
        cases = "case" if unit.found.high == 1 else "cases"
        return f"The register has {unit.found} {cases} from your unit, but we cannot estimate how many are missing."
    return f"We estimate that the register has {_in_words(unit.completeness.estimate)} at your unit."


def _in_words(share: float) -> str:
    if round(100 * share) == 100:
        return "all or nearly all of the cases"
    return f"about {round(100 * share)} of every 100 cases" if round(100 * share) else "hardly any of the cases"


def explanation(unit: ShownUnit) -> str:
    """The range and the comparison, or why there are none."""
    if not unit.found.high:
        return "If your unit did see cases, none of them has reached the register."
    if unit.found.hidden:
        return "With so few cases, any further figure could point to a patient, so this report gives none."
    if unit.completeness.estimate is None:
        return unit.reason or ""
    span = limits(unit.completeness, percent)
    sentences = [f"The likely range is {span}."] if span else []
    if unit.comparison and unit.expected is not None:
        sentences.append(
            f"Your figure is {_COMPARISONS[unit.comparison]} the {percent(unit.expected)} "
            "expected of a typical unit with your mix of cases."
        )
    return " ".join(sentences)


def action(unit: ShownUnit, threshold: int) -> tuple[str, str]:
    """The one thing to do, and how sure we are of it."""
    if unit.action:
        return with_name(_gain(unit.action, threshold), unit.action.source), _advice(unit.action)
    if not unit.found.high:
        return "Check that your unit’s cases are being sent to the register.", "If there truly were none, say so."
    if own := [alert for alert in unit.alerts if not alert.everywhere]:
        return with_name(f"Find out why {own[0].source} is notifying so few of your cases.", own[0].source), ""
    keep_on = "Keep notifying every case without waiting to be asked."
    if unit.comparison is None:
        return keep_on, ""
    return keep_on, "No source notifies so much less often here than elsewhere that chasing it would gain much."


def _gain(action: ShownAction, threshold: int) -> str:
    opening = f"If {action.source} notified as often here as elsewhere"
    when = " a year" if action.per_year else ""
    if action.cases_gained is None:
        gain = "the odd extra case" if action.slight else "a few more cases"
        return f"{opening}, {gain} would be found" + (f" ({fewer_than(threshold)}{when})." if threshold > 1 else ".")
    cases = "case" if action.cases_gained == 1 else "cases"
    return f"{opening}, about {number(action.cases_gained)} more {cases}{when} would be found."


def _advice(action: ShownAction) -> str:
    if action.clear:
        return "Ask the people who send those notifications what gets in the way."
    return "The shortfall could be chance, but this is the best place to start."


def funnel_position(unit: ShownUnit) -> str:
    if unit.funnel is None:
        return "Your unit has no point in this plot."
    return _POSITIONS[unit.funnel.position]


def likely(interval: Interval) -> str:
    span = limits(interval, percent)
    return span and f"likely {span}"
