"""Completeness by stratum, and whether the strata add up to the whole."""

from dataclasses import dataclass

from estimation.result import Estimate
from reports.borrowing import BORROWED, borrowed_note, borrows, shown_figures
from reports.charts.canvas import Chart
from reports.charts.forest import ForestRow, forest_plot
from reports.checked import sample_sentence
from reports.parts import Cell, Row, Table, count_cell, interval_cell, no_estimate
from reports.wording import AT_FOUND, NO_FIGURE, fine_percent, listed, number, percent, signed, stratum_name
from results.result import Results, StrataSum


@dataclass(frozen=True)
class Strata:
    """Without strata, the table and the chart have the whole register alone."""

    finding: str
    chart: Chart | None
    table: Table
    sums: Table | None


def strata_of(results: Results) -> Strata:
    whole, finding = results.estimates[0], _finding(results)
    rows = [ForestRow("Whole register", whole.completeness, strong=True)]
    for strata in results.strata:
        rows.append(ForestRow(_name(strata)))
        for estimate in (results.estimates[place] for place in strata.estimates):
            name = ", ".join(estimate.stratum[name] for name in strata.by) + " (borrowed)" * borrows(estimate)
            rows.append(ForestRow(name, shown_figures(estimate)[2]))
    chart = None
    if any(estimate.status == "ok" for estimate in results.estimates):
        description = f"Forest plot of completeness by stratum. {finding} The table gives the figures."
        chart = forest_plot(rows, description, whole.completeness.estimate)
    table = Table(
        "Completeness by stratum",
        ("Stratum", "Found", "Missing", "Total", "Completeness", "Seen by more than one source"),
        [_row(estimate) for estimate in results.estimates],
        "The last column is a share of the cases with a capture. It needs no model, and tends to follow completeness."
        + f" {BORROWED}" * any(map(borrows, results.estimates)),
    )
    return Strata(finding, chart, table, _sums(results) if results.strata else None)


def _name(strata: StrataSum) -> str:
    return listed(strata.by) + (f", within {stratum_name(strata.within)}" if strata.within else "")


def _finding(results: Results) -> str:
    shares = [
        (share, stratum_name(estimate.stratum))
        for estimate in results.estimates[1:]
        if (share := estimate.completeness.estimate) is not None and not (estimate.at_found or borrows(estimate))
    ]
    if len(shares) < 2:
        return ""
    (lowest, least), (highest, most) = min(shares), max(shares)
    opening = "The strata’s own estimates" if any(map(borrows, results.estimates)) else "The estimates"
    return f"{opening} run from {fine_percent(lowest)} ({least}) to {fine_percent(highest)} ({most})."


def _row(estimate: Estimate) -> Row:
    name, found = stratum_name(estimate.stratum), count_cell(estimate.found)
    again = percent(estimate.seen_more_than_once / estimate.modelled) if estimate.modelled else NO_FIGURE
    if estimate.status != "ok" and not borrows(estimate):
        seen = f" Seen by more than one source: {again}." if estimate.modelled else ""
        return Row(name, [found], no_estimate(estimate.reason) + seen, strong=not estimate.stratum)
    total, missing, completeness = shown_figures(estimate)
    figures = [interval_cell(missing), interval_cell(total), interval_cell(completeness, fine_percent)]
    notes = [borrowed_note(estimate)] if borrows(estimate) else [AT_FOUND] if estimate.at_found else []
    if estimate.checked and estimate.stratum:
        notes.append(sample_sentence(estimate))
    return Row(name, [found, *figures, Cell(again)], notes=notes, strong=not estimate.stratum)


def _sums(results: Results) -> Table:
    whole = results.estimates[0]
    overall = whole.total.estimate
    rows = [Row("Whole register", [count_cell(whole.found), count_cell(overall), Cell("")], strong=True)]
    for strata in results.strata:
        found = count_cell(strata.found)
        if strata.total is None:
            members = [results.estimates[place] for place in strata.estimates]
            least = number(sum(estimate.total.estimate or estimate.found for estimate in members))
            rest = f"At least {least}: a stratum with no estimate adds only its cases found."
            rows.append(Row(_name(strata), [found], rest))
        elif strata.within:
            rows.append(Row(_name(strata), [found, count_cell(strata.total)], "Part of the register only"))
        else:
            difference = None if overall is None else round(strata.total) - round(overall)
            rows.append(Row(_name(strata), [found, count_cell(strata.total), Cell(signed(difference))]))
    return Table("The sum of each attribute’s strata", ("Strata of", "Found", "Total", "Against the whole"), rows)
