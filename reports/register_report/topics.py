"""The sensitivity analysis and the quoted indices, in the words and tables that the terminal also shows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, zip_longest

from estimation.sensitivity.result import MethodRow, Sensitivity
from reports.charts.canvas import Chart
from reports.charts.forest import ForestRow, forest_plot
from reports.parts import Cell, Row, Table, interval_cell, no_estimate
from reports.terminal import blocks
from reports.terminal.sensitivity import sensitivity_blocks
from reports.wording import counted, fine_percent

MAX_OPEN_ROWS = 12


@dataclass(frozen=True)
class Passage:
    """A heading, a text or some tables. Tables with a `summary` are folded away behind it."""

    heading: str = ""
    text: str = ""
    tables: Sequence[Table] = ()
    summary: str = ""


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
    found = []
    for _, alike in groupby(content, type):
        tables = []
        for block in alike:
            if isinstance(block, blocks.Table):
                tables.append(_table(block))
            else:
                found.append(Passage(heading=block.text) if isinstance(block, blocks.Heading) else Passage(text=block))
        found += _folded(tables)
    return found


def _folded(tables: Sequence[Table]) -> list[Passage]:
    """The first table stays in view if it is short."""
    in_view = 1 if tables and len(tables[0].rows) <= MAX_OPEN_ROWS else 0
    rest = tables[in_view:]
    summary = f"Show {counted(sum(len(table.rows) for table in rest), 'more row' if in_view else 'row')} of figures"
    return [Passage(tables=tables[:in_view]), Passage(tables=rest, summary=summary if rest else "")]


def _table(table: blocks.Table) -> Table:
    rows = []
    for row, mark in zip_longest(table.rows, table.marks, fillvalue=""):
        name, *cells = (Cell(cell.strip()) if isinstance(cell, str) else cell for cell in row)
        remark = cells.pop().text if len(row) < len(table.columns) else ""
        rows.append(Row(f"{name.text} {mark}".strip(), cells, remark))
    return Table("", [title[0].upper() + title[1:] if len(title) > 2 else title for title in table.columns], rows)
