"""What the counts show of dependence between the sources, in plain words."""

from collections.abc import Sequence

from estimation.sensitivity.result import FEW_CASES, Figures, InsideCheck, PairOdds, TwoSources, UnderOddsRatio
from reports.parts import Cell, interval_cell, no_estimate
from reports.terminal.blocks import Block, Heading, Table
from reports.wording import fine_percent, number, ratio, stratum_name

FEW = f"! marks a source with under {FEW_CASES} cases, whose figures are mostly chance."


def inside_blocks(checks: Sequence[InsideCheck]) -> list[Block]:
    if not checks:
        return []
    blocks: list[Block] = [
        Heading("Does it work where the truth is known?"),
        "Among one source's cases we know how many the other sources found, and can see whether an estimate from "
        "those others agrees. The estimate takes them for independent; * marks a test that says they are not. " + FEW,
    ]
    for stratum in {tuple(check.stratum.items()): check.stratum for check in checks}.values():
        chosen = [check for check in checks if check.stratum == stratum]
        columns = [stratum_name(stratum), "cases", "known", "if independent", "p"]
        rows = [_inside_row(check) for check in chosen]
        if any(check.by_method for check in chosen):
            columns.append("by the main method")
            for row, check in zip(rows, chosen, strict=True):
                row.append(interval_cell(check.by_method, fine_percent) if check.by_method else "")
        blocks.append(Table(columns, rows))
    return blocks


def _inside_row(check: InsideCheck) -> list[str | Cell]:
    test = "" if check.p_value is None else "<0.001" if check.p_value < 0.001 else f"{check.p_value:.3f}"
    return [
        check.source + (" !" if check.few else ""),
        number(check.cases),
        fine_percent(check.known),
        interval_cell(check.estimated, fine_percent),
        test + (" *" if check.dependent else "  "),
    ]


def pair_odds_blocks(pairs: Sequence[PairOdds]) -> list[Block]:
    if not pairs:
        return []
    meanings = {"positive": "find the same cases", "negative": "find different cases", None: ""}
    rows: list[list[str | Cell]] = [
        [_names(pair), number(pair.cases), interval_cell(pair.odds_ratio, ratio), meanings[pair.dependence]]
        for pair in pairs
    ]
    return [
        Heading("Which sources depend on each other?"),
        "Each odds ratio is among the cases that some other source found. At 1 the two are independent.",
        Table(("sources", "cases", "odds ratio", "they tend to"), rows, left=(0, 3)),
    ]


def two_source_blocks(pairs: Sequence[TwoSources], against_rest: Sequence[TwoSources]) -> list[Block]:
    if not pairs:
        return []
    columns = ("sources", "both", "first", "second", "total, Petersen", "total, Chapman")
    return [
        Heading("What do two sources alone say?"),
        "The cases in both, in the first only and in the second only, and the total if the two were independent. "
        "< marks a total below the cases already found, so those two must tend to find the same cases. " + FEW,
        *(Table(columns, [_two_source_row(row) for row in rows]) for rows in (pairs, against_rest) if rows),
    ]


def _two_source_row(row: TwoSources) -> list[str | Cell]:
    return [
        _names(row) + (" !" if row.few else "") + (" <" if row.below_found else ""),
        *(number(count) for count in (row.both, row.first_only, row.second_only)),
        interval_cell(row.petersen.total),
        interval_cell(row.chapman.total),
    ]


def odds_ratio_blocks(rows: Sequence[UnderOddsRatio]) -> list[Block]:
    if not rows:
        return []
    cells: list[list[str | Cell]] = [[_names(row), f"{row.odds_ratio:g}", *_figure_cells(row.figures)] for row in rows]
    directions = {
        "too high": "Above 1 the sources tend to find the same cases, and taking them for independent makes "
        "completeness too high.",
        "too low": "Below 1 the sources tend to find different cases, and taking them for independent makes "
        "completeness too low.",
        "none": "At 1 the sources are independent.",
    }
    return [
        Heading("What if the sources are not independent?"),
        " ".join(["The estimate under each odds ratio.", *dict.fromkeys(directions[row.bias] for row in rows)]),
        Table(("sources", "odds ratio", "missed", "total", "completeness"), cells),
    ]


def _figure_cells(figures: Figures) -> list[str | Cell]:
    if figures.reason:
        return [no_estimate(figures.reason)]
    return [
        interval_cell(figures.missed),
        number(figures.total.estimate),
        interval_cell(figures.completeness, fine_percent),
    ]


def _names(row: PairOdds | TwoSources | UnderOddsRatio) -> str:
    return f"{row.first} and {row.second or 'the rest'}"
