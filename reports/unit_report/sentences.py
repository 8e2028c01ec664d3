"""A unit's verdict, the one thing that it is asked to do, and what became of the last one."""

from estimation.result import Interval
from estimation.units.result import FunnelPosition
from register.period import first_day, quarter_number
from reports.disclosure.unit import ShownAction, ShownSample, ShownUnit
from reports.language import _, ngettext, own_words
from reports.wording import limits, month, number, percent
from results.units.result import Alert, LastStep, Step


def joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def answer(unit: ShownUnit) -> str:
    """A shortfall comes first: beside it, a good estimate of completeness is no comfort."""
    count = unit.found.high
    if (short := unit.shortfall) and count:
        return ngettext(
            "The register has {count} case from your unit, where we would expect {expected}.",
            "The register has {count} cases from your unit, where we would expect {expected}.",
            count,
            count=unit.found,
            expected=short.expected,
        )
    if short:
        return _("The register has no cases from your unit, where we would expect {expected}.", expected=short.expected)
    if not count:
        return _("The register has no cases from your unit for this period.")
    if unit.found.hidden or unit.completeness.estimate is None:
        return ngettext(
            "The register has {count} case from your unit, but we cannot estimate how many are missing.",
            "The register has {count} cases from your unit, but we cannot estimate how many are missing.",
            count,
            count=unit.found,
        )
    share = round(100 * unit.completeness.estimate)
    if share == 100:
        return _("We estimate that the register has all or nearly all of the cases at your unit.")
    if not share:
        return _("We estimate that the register has hardly any of the cases at your unit.")
    return _("We estimate that the register has about {count} of every 100 cases at your unit.", count=share)


def explanation(unit: ShownUnit, reason: str) -> str:
    """`reason` is why there is no estimate."""
    if short := unit.shortfall:
        return joined(
            _("That is going by your earlier years and the register’s trend.")
            if short.by_history
            else _("That is going by the population that you serve."),
            short.to_come and _("Cases still to come ({count}) do not close the gap.", count=short.to_come),
            _("The estimate of completeness cannot see such a loss."),
            _("Your completeness is also lower than at a typical unit.") if unit.comparison == "lower" else "",
        )
    if not unit.found.high:
        return _("If your unit did see cases, none of them has reached the register.")
    if unit.found.hidden:
        return _("With so few cases, any further figure could point to a patient, so this report gives none.")
    if unit.completeness.estimate is None:
        return reason
    return joined(likely_range(unit.completeness), _comparison(unit))


def likely_range(interval: Interval) -> str:
    if interval.lower is None or interval.upper is None:
        return ""
    return _("The likely range is {low} to {high}.", low=percent(interval.lower), high=percent(interval.upper))


def likely(interval: Interval) -> str:
    span = limits(interval, percent)
    return span and _("likely {range}", range=span)


def _comparison(unit: ShownUnit) -> str:
    if unit.comparison is None or unit.expected is None:
        return ""
    share = percent(unit.expected)
    if unit.comparison == "in line" and unit.late:
        return _(
            "More of your cases are still to come than elsewhere. Allowing for those, your figure is not clearly "
            "below the {share} expected of a typical unit with your mix of cases.",
            share=share,
        )
    if unit.comparison == "in line":
        return _(
            "Your figure is in line with the {share} expected of a typical unit with your mix of cases.", share=share
        )
    within = (unit.completeness.lower or 0) - 0.005 <= unit.expected <= (unit.completeness.upper or 1) + 0.005
    return joined(
        _("Your figure is lower than the {share} expected of a typical unit with your mix of cases.", share=share)
        if unit.comparison == "lower"
        else _(
            "Your figure is higher than the {share} expected of a typical unit with your mix of cases.", share=share
        ),
        _("All units share most of the doubt in that range, so the gap is more than chance.") if within else "",
    )


def sample(checked: ShownSample | None) -> str:
    if checked is None:
        return ""
    counts = checked.counts
    return joined(
        _("Your completeness comes from a checked sample of your records alone, not from the overlaps between sources.")
        if checked.alone
        else _("Your completeness takes in a checked sample of your records."),
        _("In it, the register had {found} of {cases}.", found=number(counts[0]), cases=number(counts[1]))
        if counts
        else "",
    )


def action(unit: ShownUnit, step: Step, later: bool) -> tuple[str, str]:
    """The one thing to do, and why. It is `later` when its cause began after the period."""
    source = own_words(step.source)
    if step.kind in ("source_stopped", "source_fell", "source_low"):
        return (
            _("Find out why “{source}” is sending nothing unasked.", source=source)
            if step.kind == "source_stopped"
            else _("Find out why “{source}” is notifying so few of your cases.", source=source),
            joined(_since(step), _("That is after this report’s period, but it cannot wait.") if later else ""),
        )
    if step.kind == "cases" and unit.found.high:
        return (
            _("Check a few months of your own records against the cases that you notified."),
            _("If your unit truly saw fewer cases, tell the register why."),
        )
    if step.kind == "cases":
        return _("Check that your unit’s cases are being sent to the register."), _("If there truly were none, say so.")
    if step.kind == "slow":
        slow = next(alert for alert in unit.alerts if alert.code == "slow")
        return _("Find out where your notifications wait, and send them sooner."), delay(slow)
    if step.kind == "labels":
        return _("Label each answer to a request from the register as solicited."), doubted_labels()
    if step.kind == "source_weak" and unit.action:
        return _("Ask the people behind “{source}” what keeps them from notifying.", source=source), _gain(unit.action)
    return _("Keep notifying every case without waiting to be asked."), ""


def _since(step: Step) -> str:
    if not step.since:
        return _("At other units it notifies far more of the same kinds of case. Check that it knows what to send.")
    since = month(first_day(quarter_number(step.since)))
    if step.kind == "source_stopped":
        return _("It stopped around {month}. Ask whether its staff, forms or systems changed then.", month=since)
    return _("It fell off around {month}. Ask whether its staff, forms or systems changed then.", month=since)


def _gain(action: ShownAction) -> str:
    gained = action.cases_gained
    if not gained:
        gain = _("It notifies a smaller share of the cases here than at other units.")
    elif action.per_year:
        gain = ngettext(
            "If it notified as often here as elsewhere, about {count} more case a year would be found.",
            "If it notified as often here as elsewhere, about {count} more cases a year would be found.",
            gained,
            count=number(gained),
        )
    else:
        gain = ngettext(
            "If it notified as often here as elsewhere, about {count} more case would be found.",
            "If it notified as often here as elsewhere, about {count} more cases would be found.",
            gained,
            count=number(gained),
        )
    return joined(gain, "" if action.clear else _("We cannot be sure of that, but it is the best place to start."))


def delay(slow: Alert) -> str:
    days = slow.values["median"]
    return ngettext(
        "Your cases are slow to reach the register: half take over {count} day, against {usual} at the other units.",
        "Your cases are slow to reach the register: half take over {count} days, against {usual} at the other units.",
        days,
        count=number(days),
        usual=number(slow.values["usual_median"]),
    )


def doubted_labels() -> str:
    return _(
        "Many of your “spontaneous” notifications came only once the register could have asked. That flatters a unit."
    )


def last_step(last: LastStep) -> str:
    if last.step.source:
        asked = _("It asked you to look into “{source}”.", source=own_words(last.step.source))
    else:
        asked = {
            "cases": _("It asked you to check that your cases reach the register."),
            "slow": _("It asked you to send notifications sooner."),
            "labels": _("It asked you to label answers to requests as solicited."),
            "keep_on": _("It asked only that you keep notifying."),
        }[last.step.kind]
    outcome = {
        "open": _("The problem is still there."),
        "better": _("Clearly more cases are notified now. Thank you."),
        "unchanged": _("The figures show no clear improvement yet."),
        "cleared": _("That problem no longer shows. Thank you."),
        "unknown": _("This period’s data cannot show what became of that."),
        None: "",
    }
    return joined(asked, outcome[last.outcome])


def funnel_position(position: FunnelPosition | None) -> str:
    if position is None:
        return _("Your unit has no point in this plot.")
    if position == "within":
        return _("Your unit lies within the usual spread between units.")
    if position in ("below", "far below"):
        return _("Your unit lies below the usual spread between units.")
    return _("Your unit lies above the usual spread between units.")
