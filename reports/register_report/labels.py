"""What the register's report says of doubted labels, of having none, and of asking too early."""

from collections.abc import Sequence
from dataclasses import dataclass

from register.labels.result import LabelDoubt
from reports.parts import Cell, Row, Table, count_cell, figures_row
from reports.wording import counted, given_percent, listed, number, percent
from results.result import Labels, Results

_FIGURES = ("Found", "Total", "Completeness")
_WAITS = {"settings": "as the settings say", "labels": "by the solicited notifications", "delays": "by the delays"}
_NO_SAMPLE = " Only the first row takes account of the checked sample."
_GROUPS = {"register": "Whole register", "year": "Cases of {}", "source": "{}", "unit": "{}"}


@dataclass(frozen=True)
class LabelsSection:
    """`beside` stands by the answer, and the rest with the sources."""

    beside: Table | None
    finding: str
    doubts: Table | None
    early_finding: str
    early: Table | None


def labels_of(results: Results) -> LabelsSection | None:
    labels = results.labels
    if labels is None:
        return None
    return LabelsSection(
        beside=_as_labelled(results, labels) or _supposed(results, labels),
        finding=_finding(labels),
        doubts=_doubts(labels.doubts) if labels.doubts else None,
        early_finding=_early_finding(labels),
        early=_early(labels) if labels.asked_early else None,
    )


def _as_labelled(results: Results, labels: Labels) -> Table | None:
    if labels.as_labelled is None:
        return None
    whole, taken = results.estimates[0], labels.as_labelled
    rows = [
        figures_row("This audit", whole, whole.reason, strong=True),
        figures_row("As labelled", taken, taken.reason),
    ]
    note = "“As labelled” takes every label and source at its word."
    if not labels.labelled:
        note = "“As labelled” takes every notification for spontaneous, and every source at its word."
    return Table(
        "Beside the figure as labelled", ("Counting", *_FIGURES), rows, note + _NO_SAMPLE * bool(whole.checked)
    )


def _supposed(results: Results, labels: Labels) -> Table | None:
    whole = results.estimates[0]
    if not labels.supposed or whole.status != "ok":
        return None
    rows = [figures_row(given_percent(one.share), one, "Too few overlaps are left.") for one in labels.supposed]
    return Table(
        "If some repeat notifications were solicited",
        ("Solicited", *_FIGURES),
        [figures_row("None, as audited", whole, whole.reason, strong=True), *rows],
        "A repeat is each notification of a case after its first. The extract does not say which were asked for."
        + _NO_SAMPLE * bool(whole.checked),
    )


def _finding(labels: Labels) -> str:
    if not labels.dated or not (labels.doubts or labels.wait):
        return ""
    wait = ""
    if labels.wait_from and labels.wait is not None:
        wait = (
            f"An answer to a request can come from day {number(labels.wait)} after a case's date, "
            f"{_WAITS[labels.wait_from]}. "
        )
    if not labels.doubts:
        return f"{wait}The dates of receipt show no sign of answers that were entered as spontaneous."
    return (
        f"{wait}A spontaneous notification comes whether or not the register knows the case. These late ones "
        "bring too few new cases, so many of them were probably asked for."
    )


def _doubts(doubts: Sequence[LabelDoubt]) -> Table:
    rows = [
        Row(
            _GROUPS[doubt.kind].format(doubt.name),
            [Cell(_days(doubt)), count_cell(doubt.late), count_cell(doubt.new), count_cell(doubt.expected)],
        )
        for doubt in doubts
    ]
    columns = ("Where", "Days after the case's date", "Notifications", "New cases", "New cases expected")
    return Table("Late notifications that count as spontaneous", columns, rows, "These are of the whole extract.")


def _days(doubt: LabelDoubt) -> str:
    return f"from {number(doubt.start)}" if doubt.end is None else f"{number(doubt.start)} to {number(doubt.end - 1)}"


def _early_finding(labels: Labels) -> str:
    if not labels.asked_early:
        return ""
    return (
        f"The register asks too early of {listed([early.source for early in labels.asked_early])}, and loses "
        "spontaneous notifications that were still on their way. That widens the interval, and can make the register "
        "look less complete than it is. `ascertain chase` lists a case only once a source is unlikely to tell of it."
    )


def _early(labels: Labels) -> Table:
    rows = [
        Row(one.source, [Cell(counted(one.asked, "day")), Cell(percent(one.to_come)), Cell(counted(one.due, "day"))])
        for one in labels.asked_early
    ]
    return Table("When to ask", ("Source", "Asked after", "Still on their way", "Better to wait"), rows)
