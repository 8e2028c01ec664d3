"""The sensitivity analysis in plain words: first what the analyst chose, then what the sources do."""

from collections.abc import Sequence

from estimation.result import Interval
from estimation.sensitivity.result import NEAR_BEST, Cautious, GroupingRange, MethodRow, ModelRow, Sensitivity
from reports.parts import Cell, interval_cell, no_estimate
from reports.terminal.blocks import Block, Heading, Table
from reports.terminal.dependence import inside_blocks, odds_ratio_blocks, pair_odds_blocks, two_source_blocks
from reports.wording import fine_percent, limits, number


def sensitivity_blocks(sensitivity: Sensitivity) -> list[Block]:
    blocks = [
        *_methods(sensitivity.methods),
        *_models(sensitivity.models, sensitivity.cautious),
        *_groupings(sensitivity.groupings),
    ]
    if ranks := sensitivity.rank_correlation:
        blocks += [
            Heading("Does a simpler measure rank the strata alike?"),
            f"Over {ranks.estimates} estimates, the rank correlation between completeness and the share of cases "
            f"seen more than once is {ranks.correlation:.2f}. Near 1, their order does not hang on a model.",
        ]
    blocks += [
        *inside_blocks(sensitivity.inside),
        *pair_odds_blocks(sensitivity.pair_odds),
        *two_source_blocks(sensitivity.pairs, sensitivity.against_rest),
        *odds_ratio_blocks(sensitivity.under_odds_ratios),
    ]
    if sensitivity.left_out:
        blocks += [Heading("Left out"), *(caveat.message for caveat in sensitivity.left_out)]
    return blocks


def _methods(methods: Sequence[MethodRow]) -> list[Block]:
    shares = [row.figures.completeness.estimate for row in methods if row.figures.completeness.estimate is not None]
    if not shares:
        return []
    return [
        Heading("Does the method matter?"),
        f"The methods put completeness between {fine_percent(min(shares))} and {fine_percent(max(shares))}. "
        "Each rests on other assumptions, and * marks the one used above.",
        side_by_side(methods),
    ]


def _models(models: Sequence[ModelRow], cautious: Cautious | None) -> list[Block]:
    if not models:
        return []
    blocks: list[Block] = [Heading("Does the model matter?")]
    if cautious:
        blocks.append(
            f"Over every model that fits about as well as the EUROCAT procedure's ({cautious.models} in all), a "
            f"cautious interval for completeness is {limits(cautious.figures.completeness, fine_percent)}. Those "
            f"models put the cases that the sources missed at {number(cautious.lowest)} to "
            f"{number(cautious.highest)}, with limits of {limits(cautious.figures.missed)}."
        )
    columns = ("model", "deviance", "df", "AIC", "BIC", "missed", "total")
    marks = ["*" if row.chosen else "~" if row.near_best else "" for row in models]
    return [
        *blocks,
        Table(columns, [_model_row(row) for row in models], marks=marks),
        f"* is the EUROCAT procedure's choice, and ~ is within {NEAR_BEST} of the lowest AIC or BIC. A row that "
        "starts with + adds that term to the row above, from independence on.",
    ]


def _model_row(row: ModelRow) -> list[str | Cell]:
    if row.figures.total.estimate is None:
        return [row.label, no_estimate(row.figures.reason)]
    fit = [f"{row.deviance:.1f}", str(row.df), f"{row.aic:.1f}", f"{row.bic:.1f}"]
    return [row.label, *fit, interval_cell(row.figures.missed), number(row.figures.total.estimate)]


def _groupings(ranges: Sequence[GroupingRange]) -> list[Block]:
    if not ranges:
        return []
    columns = ("groups", "model by", "+1", "ways", "saturated", "missed", "completeness")
    rows: list[list[str | Cell]] = [
        [
            str(row.groups),
            (row.criterion or "").upper(),
            "yes" if row.plus_one else "no",
            str(row.possible) if row.estimable == row.possible else f"{row.estimable} of {row.possible:,}",
            str(row.saturated) if row.criterion else "",
            interval_cell(row.missed),
            interval_cell(row.completeness, fine_percent),
        ]
        for row in ranges
    ]
    return [
        Heading("Does the grouping of the sources matter?"),
        "The median, lowest and highest estimate over the ways to pool the sources into fewer groups. A saturated "
        "model has as many terms as the counts allow, and tends to overshoot. +1 damps that, by adding a case to "
        "each count of cases seen by exactly two groups.",
        Table(columns, rows, left=(1, 2)),
    ]


STEPS = 40
"""Characters from 0% to 100%. The scale is always the whole range, so that two pictures can be compared."""


def side_by_side(methods: Sequence[MethodRow]) -> Table:
    rows: list[list[str | Cell]] = []
    for row in methods:
        name, completeness = row.method + (" *" if row.headline else ""), row.figures.completeness
        if completeness.estimate is None:
            rows.append([name, no_estimate(row.figures.reason)])
        else:
            rows.append([name, bar(completeness), interval_cell(completeness, fine_percent)])
    quarter = STEPS // 4
    scale = "".join(f"{tick}%".ljust(quarter) for tick in (0, 25, 50)) + "75%".ljust(quarter - 3) + "100%"
    return Table(("method", scale, "completeness"), rows, left=(0, 1))


def bar(interval: Interval) -> str:
    """`[--o---]` on a dotted scale. An arrow stands for a limit that does not exist."""
    line = ["." if step % (STEPS // 4) == 0 else " " for step in range(STEPS + 1)]
    start = 0 if interval.lower is None else round(interval.lower * STEPS)
    end = STEPS if interval.upper is None else round(interval.upper * STEPS)
    line[start : end + 1] = "-" * (end + 1 - start)
    line[start] = "<" if interval.lower is None else "["
    line[end] = ">" if interval.upper is None else "]"
    if interval.estimate is not None:
        line[round(interval.estimate * STEPS)] = "o"
    return "".join(line)
