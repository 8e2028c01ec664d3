"""What the cases still to come mean for an audit's other results."""

from dataclasses import replace

from estimation.delays.nowcast import once_arrived
from estimation.result import Caveat, Interval, verdict
from results.result import Results, Target
from results.target import held_back
from results.timeliness.result import IMMATURE, Timeliness, UnitDelay
from results.units.result import Alert, UnitResult


def with_timeliness(results: Results, timeliness: Timeliness | None, fewest: int) -> Results:
    """A unit with under `fewest` cases gets no alert, since its delay could be one patient's."""
    if timeliness is None:
        return results
    whole, to_come, target = results.estimates[0], timeliness.still_to_come, results.target
    lost, completeness = once_arrived(whole, to_come)
    if target and target.verdict == "not met" and whole.total.lower:
        most = whole.found + ((to_come.upper if timeliness.immature else to_come.estimate) or 0)
        if verdict(Interval(upper=most / whole.total.lower), target.completeness) != "not met":
            results = held_back(results, Target(target.completeness, "cannot tell"), Caveat.of("target_awaits_cases"))
    delays = {delay.unit: delay for delay in timeliness.units}
    immature = [Caveat.of("extract_immature", as_of=timeliness.as_of)] if timeliness.immature else []
    return replace(
        results,
        timeliness=replace(timeliness, likely_lost=lost, final_completeness=completeness),
        warnings=(*immature, *results.warnings),
        units=tuple(
            allowing_for_lateness(unit, delays[unit.unit], timeliness, fewest) if unit.unit in delays else unit
            for unit in results.units
        ),
    )


def allowing_for_lateness(unit: UnitResult, delay: UnitDelay, timeliness: Timeliness, fewest: int) -> UnitResult:
    """The unit's figures stay those of today. Only the room above them grows, so lateness never makes it `higher`."""
    if delay.slow and unit.found >= fewest:
        alert = Alert.of("slow", median=delay.median, usual_median=timeliness.usual_median)
        unit = replace(unit, alerts=(*unit.alerts, alert))
    late = timeliness.lateness(delay)
    if late < IMMATURE or unit.expected is None or unit.difference.upper is None:
        return unit
    upper = unit.difference.upper + late * unit.expected
    below = unit.funnel is not None and unit.funnel.position in ("below", "far below")
    return replace(
        unit,
        lateness=late,
        difference=replace(unit.difference, upper=upper),
        comparison="in line" if unit.comparison == "lower" and upper >= 0 else unit.comparison,
        funnel=None if below else unit.funnel,
    )
