"""The verdict on a target, and what it would take to settle one that is open."""

from dataclasses import replace

from estimation.checked import cases_to_check
from estimation.result import Caveat, Estimate, Interval, verdict
from results.result import Results, Target


def judge_target(whole: Estimate, target: float, level: float, trust_overlaps: bool = True) -> Target:
    """Unless the overlaps are trusted, only a checked sample has a say."""
    checked = whole.checked
    overlaps = checked.from_overlaps if checked else whole.completeness
    completeness = whole.completeness
    if not trust_overlaps:
        overlaps, completeness = Interval(), checked.completeness if checked else Interval()
    found = verdict(completeness, target)
    if found != "cannot tell":
        return Target(target, found)
    supposing = completeness.estimate
    if supposing is None or (whole.at_found and not checked):
        # With nothing to go by, plan for a register that is well clear of its target.
        supposing = (1 + target) / 2 if target < 1 else 0.95
    return Target(target, found, cases_to_check(overlaps, checked, supposing, target, level), supposing)


def without_vouching(results: Results) -> Results:
    """Where nobody vouches for the labels, the overlaps may flatter. Then only a sample can show the target met."""
    target = results.target
    if target is None or target.verdict == "not met":
        return results
    by_sample = judge_target(results.estimates[0], target.completeness, results.level, trust_overlaps=False)
    if target.verdict == "met" and by_sample.verdict != "met":
        return held_back(results, by_sample, Caveat.of("target_unvouched"))
    return replace(results, target=by_sample) if by_sample.verdict == target.verdict else results


def held_back(results: Results, target: Target, reason: Caveat) -> Results:
    """`target` takes the place of a verdict that the interval gives, and the register's estimate says why."""
    whole, *strata = results.estimates
    return replace(
        results,
        target=replace(target, held_back=reason.code),
        estimates=(replace(whole, warnings=(*whole.warnings, reason)), *strata),
    )
