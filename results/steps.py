"""The one step that a unit is asked to take, and what became of the one before."""

from dataclasses import replace
from math import sqrt

from register.period import Period, quarter_name
from register.text import code_key
from results.result import Results
from results.units.result import Alert, LastStep, Outcome, Step, StepKind, UnitResult

WORTH_A_GUESS = 2
"""The cases to be gained for which a source is worth chasing, even though its shortfall could be chance."""
CLEAR_RISE = 1.96
"""In standard errors."""

# The most urgent first. A source that has fallen off comes before a fall in cases, which it may explain.
_URGENCY: tuple[StepKind, ...] = ("source_stopped", "source_fell", "cases", "source_low", "slow", "labels")
_OF_WHOLE_UNIT: dict[str, StepKind] = {
    "cases_fell": "cases",
    "fewer_than_expected": "cases",
    "slow": "slow",
    "labels_doubtful": "labels",
}


def is_later(alert: Alert | Step, period: Period) -> bool:
    """Whether what it tells of began after the period."""
    return bool(alert.since and period.quarters and alert.since > quarter_name(period.quarters[-1]))


def next_step(unit: UnitResult, period: Period, current: bool = False) -> Step:
    """Only the report of a `current` period, which has no later one yet, speaks of what began after it."""
    steps = [step for alert in unit.alerts if (current or not is_later(alert, period)) and (step := _step_for(alert))]
    if steps:
        return min(steps, key=lambda step: _URGENCY.index(step.kind))
    if not unit.found:
        return Step("cases")
    action = unit.action
    # The gain from a source that fell off later is that of mending the fall.
    if action is None or any(alert.source == action.source and is_later(alert, period) for alert in unit.alerts):
        return Step("keep_on")
    guess = unit.comparison == "lower" or (unit.comparison != "higher" and action.cases_gained >= WORTH_A_GUESS)
    return Step("source_weak", action.source) if action.clear or guess else Step("keep_on")


def with_steps(results: Results, earlier: Results | None, current: bool, fewest: int) -> Results:
    """`earlier` is the last audit of an earlier period. A count below `fewest` decides nothing."""
    before = {code_key(unit.unit): unit for unit in (earlier.units if earlier else ())}
    units = []
    for unit in results.units:
        then = next((before[key] for name in (unit.unit, *unit.aliases) if (key := code_key(name)) in before), None)
        last = None
        if earlier and then:
            step = then.next_step or _as_first_released(then)
            last = LastStep(earlier.period.name, step, _outcome(step, then, unit, results, earlier.period, fewest))
        units.append(replace(unit, next_step=next_step(unit, results.period, current), last_step=last))
    return replace(results, units=tuple(units))


def _step_for(alert: Alert) -> Step | None:
    if not alert.source:
        return Step(_OF_WHOLE_UNIT[alert.code]) if alert.code in _OF_WHOLE_UNIT else None
    if alert.everywhere:
        return None
    kind: StepKind = "source_stopped" if alert.stopped else "source_fell" if alert.since else "source_low"
    return Step(kind, alert.source, alert.since)


def _as_first_released(unit: UnitResult) -> Step:
    """What the page of a run that stored no step asked for."""
    sources = [unit.action.source] if unit.action else [alert.source for alert in unit.alerts if not alert.everywhere]
    if not unit.found:
        return Step("cases")
    return Step("source_weak", sources[0]) if sources and sources[0] else Step("keep_on")


def _outcome(
    step: Step, then: UnitResult, now: UnitResult, results: Results, period: Period, fewest: int
) -> Outcome | None:
    if step.kind == "keep_on":
        return None
    raised = [each for alert in now.alerts if (each := _step_for(alert))]
    if any(each.source == step.source and (step.source or each.kind == step.kind) for each in raised):
        return "open"
    if step.kind == "cases" and not now.found:
        return "open"
    if now.status != "ok":
        return "unknown"
    if step.kind == "slow":
        timed = results.timeliness and any(each.unit == now.unit and each.median for each in results.timeliness.units)
        return "cleared" if timed else "unknown"
    if step.kind == "labels":
        looked_for = results.labelled and results.labels and results.labels.wait and not results.labels.trusted
        return "cleared" if looked_for else "unknown"
    if step.kind == "cases":
        # The alert also fades when the low years become the unit's own history, so only a rise counts.
        earlier = max(then.found, fewest - 1)
        same_length = len(period.quarters or ()) == len(results.period.quarters or ())
        rose = now.found - earlier > CLEAR_RISE * sqrt(now.found + earlier)
        return ("better" if rose else "unchanged") if same_length else "unknown"
    outcome = _of_source(step.source, then, now, fewest)
    # A fall that began after that period is not in its counts.
    return "cleared" if outcome == "unchanged" and is_later(step, period) else outcome


def _of_source(name: str, then: UnitResult, now: UnitResult, fewest: int) -> Outcome:
    """By the test of two proportions, on the share of the cases that the source could know and notified unasked."""
    old, new = (next((each for each in unit.sources if each.source == name), None) for unit in (then, now))
    if old is None or new is None or min(old.possible, new.possible) < fewest:
        return "unknown"
    before, after = max(old.spontaneous, fewest - 1), new.spontaneous if new.spontaneous >= fewest else 0
    pooled = (before + after) / (old.possible + new.possible)
    error = sqrt(pooled * (1 - pooled) * (1 / old.possible + 1 / new.possible))
    return "better" if after / new.possible - before / old.possible > CLEAR_RISE * error else "unchanged"
