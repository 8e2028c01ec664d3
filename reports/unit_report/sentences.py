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
    """A shortfall comes first: beside it, a good estimate of completeness is no comfort."""
    if not (short := unit.shortfall):
        return _completeness(unit)
    found = f"{unit.found} {'case' if unit.found.high == 1 else 'cases'}" if unit.found.high else "no cases"
    to_come = f", with {short.to_come} still to come" if short.to_come else ""
    return f"The register has {found} from your unit{to_come}, where we would expect {short.expected}."


def _completeness(unit: ShownUnit) -> str:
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
    if not (short := unit.shortfall):
        return _range_and_comparison(unit)
    basis = "your earlier years and the register’s trend" if short.by_history else "the population that you serve"
    before = f": a year earlier it had {number(short.year_before)}" if short.year_before else ""
    opening = f"That is going by {basis}{before}. The estimate of completeness cannot see such a loss"
    if unit.completeness.estimate is None:
        return f"{opening}. {_range_and_comparison(unit)}"
    return (
        f"{opening}, since a case that reaches no source leaves no trace in it. Leaving such cases aside, the register "
        f"has {_in_words(unit.completeness.estimate)} at your unit. {_range_and_comparison(unit)}"
    )


def _range_and_comparison(unit: ShownUnit) -> str:
    """The range and the comparison, or why there are none."""
    if not unit.found.high:
        return "If your unit did see cases, none of them has reached the register."
    if unit.found.hidden:
        return "With so few cases, any further figure could point to a patient, so this report gives none."
    if unit.completeness.estimate is None:
        return unit.reason or ""
    span = limits(unit.completeness, percent)
    sentences = [f"The likely range is {span}."] if span else []
    if unit.late and unit.comparison == "in line" and unit.expected is not None:
        sentences.append(
            "More of your cases are still to come than elsewhere. Allowing for those, your figure is not clearly "
            f"below the {percent(unit.expected)} expected of a typical unit with your mix of cases."
        )
    elif unit.comparison and unit.expected is not None and (unit.comparison == "lower" or not unit.shortfall):
        sentences.append(
            f"Your figure is {_COMPARISONS[unit.comparison]} the {percent(unit.expected)} "
            "expected of a typical unit with your mix of cases."
        )
    return " ".join(sentences)


def action(unit: ShownUnit, threshold: int) -> tuple[str, str]:
    """The one thing to do, and how sure we are of it."""
    of_sources = [alert for alert in unit.alerts if alert.source and not alert.everywhere]
    if unit.shortfall and unit.found.high and not of_sources:
        return (
            "Hold your own records for a few months of this period against the cases that were notified.",
            "If your unit truly saw fewer cases, tell the register why.",
        )
    if any(alert.code == "slow" for alert in unit.alerts) and not of_sources:
        return "Send notifications sooner.", "Find out where they wait between the case and the register."
    if any(alert.code == "labels_doubtful" for alert in unit.alerts) and not of_sources:
        return "Mark each answer to a request from the register as solicited.", "Sending cases unasked is better still."
    if unit.action:
        return with_name(_gain(unit.action, threshold), unit.action.source), _advice(unit.action)
    if not unit.found.high:
        return "Check that your unit’s cases are being sent to the register.", "If there truly were none, say so."
    if of_sources:
        source = of_sources[0].source
        return with_name(f"Find out why {source} is notifying so few of your cases.", source), ""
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
        return "Your unit has no point in this plot" + (
            ", as many of its cases are still to come." if unit.late else "."
        )
    blind = " Like the estimate, this plot cannot see cases that reach no source." if unit.shortfall else ""
    return _POSITIONS[unit.funnel.position] + blind


def likely(interval: Interval) -> str:
    span = limits(interval, percent)
    return span and f"likely {span}"
