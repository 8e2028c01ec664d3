"""Completeness by stratum, and whether the strata add up to the whole."""

from dataclasses import dataclass

from estimation.result import Estimate
from reports.borrowing import BORROWED, borrowed_note, borrows, shown_figures
from reports.charts.canvas import Chart
from reports.charts.forest import ForestRow, forest_plot
from reports.checked import sample_sentence
from reports.parts import Cell, Row, Table, count_cell, interval_cell, no_estimate
from reports.wording import AT_FOUND, NO_FIGURE, fine_percent, limits, listed, number, percent, signed, stratum_name
from results.result import Results, StrataSum


@dataclass(frozen=True)
class Strata:
    """Without strata, the table and the chart have the whole register alone."""

    finding: str
    chart: Chart | None
    table: Table
    sums: Table | None
    reconciled: str
    """Why the missing cases of the strata are not those of the whole. Empty when they are."""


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
        [_row(estimate, whole) for estimate in results.estimates],
        "The last column is a share of the cases with a capture. It needs no model, and tends to follow completeness."
        + f" {BORROWED}" * any(map(borrows, results.estimates)),
    )
    return Strata(finding, chart, table, _sums(results) if results.strata else None, _reconciled(results))


def least_complete(results: Results) -> Estimate | None:
    return next(iter(_ranked(results)), None)


def conflicting(results: Results) -> list[str]:
    """The attributes whose strata have more or fewer missing between them than the whole register's interval allows."""
    missing = results.estimates[0].missing
    lower, upper = round(missing.lower or 0), float("inf") if missing.upper is None else round(missing.upper)
    return [name for name, added in _added_up(results).items() if not lower <= added <= upper]


def _added_up(results: Results) -> dict[str, int]:
    """The missing cases of each attribute's strata as the table shows them, where they cover the whole register."""
    sums = {}
    for strata in results.strata:
        shown = [shown_figures(results.estimates[place])[1].estimate for place in strata.estimates]
        if not strata.within and None not in shown:
            sums[_name(strata)] = sum(round(each or 0) for each in shown)
    return sums


def _reconciled(results: Results) -> str:
    whole = results.estimates[0]
    if whole.missing.estimate is None:
        return ""
    apart = {name: added for name, added in _added_up(results).items() if added != round(whole.missing.estimate)}
    if not apart:
        return ""
    sums = "; ".join(f"{number(added)} by {name}" for name, added in apart.items())
    sample = ", and the whole register’s checked sample moves no stratum’s own figure" if whole.checked else ""
    opening = (
        f"The rows do not add up to the whole register’s {number(whole.missing.estimate)} missing cases, because each "
        f"is a separate estimate{sample}. They come to {sums}."
    )
    if not (span := limits(whole.missing)):
        return opening
    if outside := conflicting(results):
        doubt = (
            "Trust the whole, which has the sample behind it."
            if whole.checked
            else "These kinds of case may be found in such different ways that the overall figure is off."
        )
        return f"{opening} By {'; by '.join(outside)}, that is outside the whole register’s interval ({span}). {doubt}"
    return f"{opening} That is inside the whole register’s interval ({span}), so there is no conflict: quote the whole."


def _name(strata: StrataSum) -> str:
    return listed(strata.by) + (f", within {stratum_name(strata.within)}" if strata.within else "")


def _ranked(results: Results) -> list[Estimate]:
    """The strata with a usable figure of their own, the least complete first. One alone is no ranking."""
    own = [
        estimate
        for estimate in results.estimates[1:]
        if estimate.completeness.estimate is not None and not (estimate.at_found or borrows(estimate))
    ]
    return sorted(own, key=lambda estimate: estimate.completeness.estimate or 0) if len(own) > 1 else []


def _finding(results: Results) -> str:
    if not (ranked := _ranked(results)):
        return ""
    least, most = (
        f"{fine_percent(estimate.completeness.estimate)} ({stratum_name(estimate.stratum)})"
        for estimate in (ranked[0], ranked[-1])
    )
    opening = "The strata’s own estimates" if any(map(borrows, results.estimates)) else "The estimates"
    finding = f"{opening} run from {least} to {most}."
    if results.estimates[0].checked and any(map(borrows, results.estimates)):
        finding += " Only the borrowed figures follow the register’s checked sample, so compare like with like."
    return finding


def _row(estimate: Estimate, whole: Estimate) -> Row:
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
    overall = round(whole.missing.estimate or 0)
    if overall and estimate.found < whole.found and round(missing.estimate or 0) >= overall:
        notes.append(f"A separate estimate, so it can reach or pass the whole register’s {number(overall)} missing.")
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
    note = "These sums are of the strata’s own estimates, without borrowing." * any(map(borrows, results.estimates))
    return Table("The sum of each attribute’s strata", ("Strata of", "Found", "Total", "Against the whole"), rows, note)
