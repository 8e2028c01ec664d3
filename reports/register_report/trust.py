"""How far to trust the figure, and what lies behind it, each in a sentence or two."""

from collections.abc import Iterator
from dataclasses import dataclass

from reports.borrowing import borrows
from reports.charts.canvas import Chart
from reports.charts.forest import ForestRow, forest_plot
from reports.register_report.answer import Answer
from reports.register_report.strata import conflicting, least_complete
from reports.register_report.timeliness import lateness_sentence
from reports.register_report.units import some
from reports.trend import Trend
from reports.wording import fine_percent, given_percent, number, stratum_name, with_limits
from results.result import Results


@dataclass(frozen=True)
class Point:
    text: str
    link: str = ""
    """Where the evidence is."""


def trust_points(results: Results, answer: Answer) -> Iterator[Point]:
    whole = results.estimates[0]
    if whole.status != "ok" or whole.at_found:
        return
    if not whole.checked:
        yield Point(
            "The figure rests on how often the sources tell of the same case, and no sample of case notes has checked "
            "it. It cannot see a kind of case that no source hears of. Quote the interval with it."
        )
    if results.eurocat and results.eurocat.completeness.estimate is not None:
        figure = with_limits(results.eurocat.completeness, fine_percent)
        yield Point(f"{answer.why_they_differ} That procedure gives {figure}.", "#method")
    if not whole.checked and (names := conflicting(results)):
        yield Point(
            f"Estimated stratum by stratum ({some(names, 3)}), the missing cases add up to a number outside this "
            "interval. So treat the overall figure with caution.",
            "#strata",
        )
    if results.expected_cases and results.expected_cases.left_out:
        yield Point("Not every count could be set beside the number of cases expected.", "#expected")


def background_points(results: Results, trend: Trend | None) -> Iterator[Point]:
    if trend and trend.finding:
        yield Point(trend.finding, "#trend")
    if results.timeliness:
        yield Point(lateness_sentence(results, results.timeliness), "#timeliness")
    cases = results.expected_cases
    if cases and (history := cases.by_history) and not history.low:
        yield Point(
            f"Earlier years suggest that about {number(history.expected)} cases would be found, and the register is "
            f"not clearly below that{', counting those still to come' * bool(round(cases.still_to_come))}.",
            "#expected",
        )
    if least := least_complete(results):
        figure = with_limits(least.completeness, fine_percent)
        yield Point(
            f"The lowest estimate for a kind of case is {figure}, for “{stratum_name(least.stratum)}”.", "#strata"
        )
    if borrowed := sum(map(borrows, results.estimates)):
        yield Point(
            f"Strata whose figure is borrowed from the others, for want of a usable one of their own: "
            f"{number(borrowed)} of {number(len(results.estimates) - 1)}.",
            "#strata",
        )


def figures_chart(results: Results) -> Chart | None:
    """The headline, and each figure that the summary sets beside it. The dashed line is the target."""
    whole, labels, timeliness, target = results.estimates[0], results.labels, results.timeliness, results.target
    if whole.status != "ok" or whole.at_found:
        return None
    others = {
        "Once late cases are in": timeliness.final_completeness if timeliness and timeliness.immature else None,
        "Checked sample alone": whole.checked.completeness if whole.checked and whole.checked.agrees else None,
        "Overlaps alone": whole.checked.from_overlaps if whole.checked else None,
        "As labelled": labels.as_labelled.completeness if labels and labels.as_labelled else None,
        "EUROCAT procedure": results.eurocat.completeness if results.eurocat else None,
    }
    shown = {name: share for name, share in others.items() if share and share.estimate is not None}
    if not shown and not target:
        return None
    rows = [ForestRow("This audit", whole.completeness, strong=True), *map(ForestRow, shown, shown.values())]
    figures = "; ".join(
        f"{name}: {with_limits(share, fine_percent)}"
        for name, share in ({"This audit": whole.completeness} | shown).items()
    )
    aim = f" The target is {given_percent(target.completeness)}." if target else ""
    return forest_plot(
        rows, f"Completeness with its interval. {figures}.{aim}", target.completeness if target else None
    )
