"""The sensitivity analysis and the quoted indices, in the words and tables that the terminal also shows."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from estimation.sensitivity.result import MethodRow, Sensitivity
from reports.charts.canvas import Chart
from reports.charts.forest import ForestRow, forest_plot
from reports.parts import Cell, Row, Table, interval_cell, no_estimate
from reports.terminal import blocks
from reports.terminal.sensitivity import sensitivity_blocks
from reports.wording import fine_percent

_WITH_LIMITS = re.compile(r"(\S*\d\S*|over \S+|under \S+) \((.+)\)")


@dataclass(frozen=True)
class Passage:
    """Exactly one of the three."""

    heading: str = ""
    text: str = ""
    table: Table | None = None


@dataclass(frozen=True)
class Choices:
    """How far the answer hangs on the method, the model and the sources."""

    finding: str
    chart: Chart | None
    methods: Table | None
    passages: Sequence[Passage]


def choices_of(sensitivity: Sensitivity) -> Choices:
    methods, rest = sensitivity.methods, passages(sensitivity_blocks(replace(sensitivity, methods=())))
    shares = [share for row in methods if (share := row.figures.completeness.estimate) is not None]
    if not shares:
        return Choices("", None, None, rest)
    finding = (
        f"The methods’ estimates of completeness run from {fine_percent(min(shares))} to {fine_percent(max(shares))}."
    )
    chart = forest_plot(
        [ForestRow(row.label, row.figures.completeness, row.headline) for row in methods],
        f"Forest plot of completeness by each method. {finding} The table gives the figures.",
        next((row.figures.completeness.estimate for row in methods if row.headline), None),
    )
    table = Table(
        "The whole register, by each method", ("Method", "Total", "Completeness"), list(map(_method, methods))
    )
    return Choices(finding, chart, table, rest)


def _method(row: MethodRow) -> Row:
    if row.figures.total.estimate is None:
        return Row(row.label, rest=no_estimate(row.figures.reason), strong=row.headline)
    cells = [interval_cell(row.figures.total), interval_cell(row.figures.completeness, fine_percent)]
    return Row(row.label, cells, strong=row.headline)


def passages(content: Iterable[blocks.Block]) -> list[Passage]:
    return [
        Passage(heading=block.text)
        if isinstance(block, blocks.Heading)
        else Passage(table=_table(block))
        if isinstance(block, blocks.Table)
        else Passage(text=block)
        for block in content
    ]


def _table(table: blocks.Table) -> Table:
    # A first column with no title holds marks, which belong with the name beside them.
    names = 1 if table.columns[0] else 2
    rows = []
    for row in table.rows:
        figures, rest = (row[names:], "") if len(row) == len(table.columns) else (row[names:-1], row[-1])
        rows.append(Row(" ".join(reversed(row[:names])).strip(), [_cell(text) for text in figures], rest))
    return Table(
        "", [title[0].upper() + title[1:] if len(title) > 2 else title for title in table.columns[names - 1 :]], rows
    )


def _cell(text: str) -> Cell:
    parts = _WITH_LIMITS.fullmatch(text)
    return Cell(*parts.groups()) if parts else Cell(text.strip())
