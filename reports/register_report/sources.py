"""What each source contributes, how they overlap, and what counting solicited notifications would do."""

from collections.abc import Sequence
from dataclasses import dataclass

from estimation.result import Estimate
from reports.charts.canvas import Chart
from reports.charts.upset import upset_plot
from reports.parts import Cell, Row, Table, count_cell, figures_row
from reports.wording import counted, fine_percent, number, percent
from results.result import Overlap, Results, SourceSummary

# Fifteen sources have 32,767 combinations.
MAX_LISTED_OVERLAPS = 200


@dataclass(frozen=True)
class Sources:
    finding: str
    table: Table
    chart: Chart | None
    overlaps: Table
    solicited_finding: str
    solicited: Table | None


def sources_of(results: Results) -> Sources:
    whole, counting_all = results.estimates[0], results.with_solicited
    primary = [source.source for source in results.sources if source.primary]
    solicited = None
    if counting_all:
        rows = [
            figures_row("Spontaneous only, as audited", whole, whole.reason, strong=True),
            figures_row("With solicited notifications", counting_all, counting_all.reason),
        ]
        solicited = Table("The effect of solicited notifications", ("Counting", "Found", "Total", "Completeness"), rows)
    return Sources(
        finding=_finding(whole),
        table=Table(
            "Cases reported by each source",
            ("Source", "Spontaneous", "Found by it alone", "Solicited only"),
            [_row(source, whole.found, results.labelled) for source in results.sources],
            "“Alone” means that no other source told of the case unasked.",
        ),
        chart=upset_plot(primary, results.overlaps) if results.overlaps else None,
        overlaps=_overlaps(results.overlaps),
        solicited_finding=_solicited_finding(results),
        solicited=solicited,
    )


def _finding(whole: Estimate) -> str:
    again = f"Cases captured by more than one: {number(whole.seen_more_than_once)}."
    if whole.found == whole.modelled:
        return f"Between them, the primary sources captured every case found. {again}"
    return (
        f"The primary sources captured {number(whole.modelled)} of the {counted(whole.found, 'case')} found. "
        f"The rest came from supplementary sources or only on request, and do not enter the model. {again}"
    )


def _row(source: SourceSummary, found: int, labelled: bool) -> Row:
    spontaneous = Cell(number(source.spontaneous), f"{percent(source.spontaneous / max(found, 1))} of cases")
    cells = [spontaneous, count_cell(source.only), count_cell(source.solicited if labelled else None)]
    return Row(source.source, cells, notes=[] if source.primary else ["Supplementary"])


def _overlaps(overlaps: Sequence[Overlap]) -> Table:
    rows = [Row(" + ".join(overlap.sources), [count_cell(overlap.cases)]) for overlap in overlaps[:MAX_LISTED_OVERLAPS]]
    if rest := overlaps[MAX_LISTED_OVERLAPS:]:
        rows.append(Row(counted(len(rest), "rarer combination"), [count_cell(sum(each.cases for each in rest))]))
    return Table("Cases by the sources that captured them", ("Captured by exactly", "Cases"), rows)


def _solicited_finding(results: Results) -> str:
    if results.with_solicited is None:
        if results.labelled:
            return "No primary source sent a solicited notification in this period, so counting them changes nothing."
        return "The extract does not say which notifications were solicited, so their effect cannot be shown."
    whole, flattered = results.estimates[0], results.with_solicited.completeness.estimate
    audited = (whole.checked.from_overlaps if whole.checked else whole.completeness).estimate
    if audited is None or flattered is None:
        return ""
    return (
        f"Had they been counted, the register would have looked {fine_percent(flattered)} complete, "
        f"against {fine_percent(audited)}{' by the overlaps alone' if whole.checked else ''}."
    )
