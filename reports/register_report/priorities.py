"""The things most worth doing, in a fixed order: stop a loss of cases, make the figure sound, then find more cases."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from reports.checked import INDEPENDENTLY
from reports.parts import with_code, with_name
from reports.register_report.attributes import clear_effects
from reports.register_report.calls import Call
from reports.register_report.strata import least_complete
from reports.register_report.units import some
from reports.wording import counted, number
from results.result import Results

MAX_PRIORITIES = MAX_NAMED = 3


@dataclass(frozen=True)
class Priority:
    task: str
    reason: str
    link: str = ""
    """Where the evidence is."""


def priorities_of(results: Results, calls: Sequence[Call]) -> list[Priority]:
    candidates = chain(_losses(results, calls), _doubts(results), _gains(results))
    return list(islice(candidates, MAX_PRIORITIES))


def _losses(results: Results, calls: Sequence[Call]) -> Iterator[Priority]:
    everywhere = (alert.source for unit in results.units for alert in unit.alerts if alert.everywhere)
    if fallen := list(dict.fromkeys(everywhere)):
        task = f"Find out why {some(fallen, MAX_NAMED)} {'has' if len(fallen) == 1 else 'have'} fallen off."
        yield Priority(
            with_name(task, fallen[0]) if len(fallen) == 1 else task,
            "The fall is across the whole register, so the cause is probably not at the units.",
            "#units",
        )
    if cases := results.expected_cases:
        bases = (("its earlier years suggest", cases.by_history), ("the reference rate suggests", cases.by_population))
        if low := [f"{basis} {number(each.expected)}" for basis, each in bases if each and each.low]:
            to_come = f", and {number(cases.still_to_come)} to come" if round(cases.still_to_come) else ""
            yield Priority(
                "Find out why the register has so few cases.",
                f"It has {number(cases.found)}{to_come}, where {' and '.join(low)}.",
                "#expected",
            )
    if calls:
        others = f" Then ring the {counted(len(calls) - 1, 'other unit')} below." if len(calls) > 1 else ""
        yield Priority(f"Ring {calls[0].unit}.", calls[0].reasons[0] + others)


def _doubts(results: Results) -> Iterator[Priority]:
    whole, labels, target = results.estimates[0], results.labels, results.target
    if whole.status != "ok" or whole.at_found:
        yield Priority(
            "Have the extract and its sources looked at.",
            "They give no usable estimate, for the reason at the top of this page.",
            "#sources",
        )
    if results.quality.set_aside:
        rows = counted(results.quality.set_aside, "row")
        yield Priority(f"Correct the {rows} set aside.", "No figure here counts them.", "quality.html")
    if results.timeliness and results.timeliness.immature:
        yield Priority(
            "Audit this period again later, before you quote it.",
            with_code(
                f"Cases are still arriving. These delays call for `lag_quarters: {results.timeliness.lag_quarters}`."
            ),
            "#timeliness",
        )
    if not (labels.labelled if labels else results.labelled) and not (labels and labels.trusted):
        yield Priority(
            "Record which notifications the register asked for.",
            "An answer to a request finds no new case, and must be told apart for the figure to be sound.",
            "#sources",
        )
    elif labels and any(doubt.kind != "unit" for doubt in labels.doubts):
        yield Priority(
            "Have answers to requests entered as solicited.",
            "The dates of receipt show that many are entered as spontaneous, which flatters the register.",
            "#sources",
        )
    if results.linkage and results.linkage.doubtful_pairs:
        pairs = counted(results.linkage.doubtful_pairs, "doubtful pair")
        yield Priority(f"Decide the {pairs} of records.", with_code("`ascertain link` lists them."), "#linkage")
    if target and target.cases_to_check:
        # The verdict says so when that is more cases than there are.
        checked = target.cases_to_check + (whole.checked.cases if whole.checked else 0)
        if checked <= (whole.total.estimate or checked):
            more = " more" if whole.checked else ""
            yield Priority(
                f"Check about {number(target.cases_to_check)}{more} true cases against the register.",
                "That should settle whether the target is met. The verdict above says how.",
            )
    if labels and labels.asked_early:
        sources = some([early.source for early in labels.asked_early], MAX_NAMED)
        yield Priority(
            "Wait longer before asking for a case.",
            f"The register asks too early of {sources}, and loses notifications that would have come unasked.",
            "#sources",
        )


def _gains(results: Results) -> Iterator[Priority]:
    if effects := clear_effects(results.unit_model.effects if results.unit_model else ()):
        # The summary also names the least complete stratum, and the two should not point apart without need.
        least = least_complete(results)
        gaps = [
            (size, effect, *((effect.reference, effect.value) if size > 0 else (effect.value, effect.reference)))
            for size, effect in effects
        ]
        agreeing = (gap for gap in gaps if least and least.stratum.get(gap[1].attribute) == gap[2])
        size, effect, worse, better = next(agreeing, gaps[0])
        yield Priority(
            f"Look for another source of cases with “{effect.attribute}: {worse}”.",
            f"Other things being equal, they are found {number(100 * abs(size))} percentage points less often than "
            f"those with “{effect.attribute}: {better}”.",
            "#attributes",
        )
    if not results.estimates[0].checked and not (results.target and results.target.supposing):
        yield Priority(
            "Check a sample of case notes against the register.",
            f"Drawn at random, {INDEPENDENTLY}, it sees the cases that hide from them all, and narrows the interval.",
        )
    if results.units:
        yield Priority("Send each unit its report.", "Each is told the one thing that would help most there.", "#units")
