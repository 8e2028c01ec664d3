"""The list of runs, and what moved between two of them and why, in plain words."""

from collections.abc import Sequence
from pathlib import Path

from reports.terminal.blocks import Block, Heading, Table, as_text
from reports.wording import fine_percent, number, stratum_name, with_limits
from runs.history.difference import Difference, EstimateChange, Figures, UnitChange
from runs.history.listing import History, ListedRun, RunSummary


def history_text(history: History, output: Path) -> str:
    if not history.runs:
        return as_text([f"{history.register} has no runs in {output} yet. Make one with `ascertain audit`."])
    simulated = " (simulated data)" if any(run.simulated for run in history.runs) else ""
    columns = ("run (date and time in UTC)", "period", "method", "found", "completeness", "")
    return as_text(
        [
            f"{history.register}{simulated}: the runs in {output}, oldest first.",
            Table(columns, [_row(run) for run in history.runs], left=(0, 1, 2, 4, 5)),
        ]
    )


def _row(run: ListedRun) -> list[str]:
    if run.found is None:
        return [run.run, run.period, "cannot be opened"]
    completeness = with_limits(run.completeness, fine_percent)
    return [
        run.run,
        run.period,
        run.method or "",
        number(run.found),
        completeness,
        ", ".join(["partly covered"] * run.partly_covered + ["replaced"] * bool(run.replaced_by)),
    ]


ROWS_SHOWN = 20
_COLUMNS = ("found", "completeness before", "after")

Change = EstimateChange | UnitChange


def difference_text(difference: Difference) -> str:
    return as_text(difference_blocks(difference))


def difference_blocks(difference: Difference) -> list[Block]:
    before, after = difference.before, difference.after
    simulated = " (simulated data)" if before.simulated or after.simulated else ""
    runs = [_run_row("before", before), _run_row("after", after)]
    blocks: list[Block] = [
        f"{difference.register}{simulated}: {_answer(difference)}",
        Table(("", "run", "period", "found", "total", "completeness"), runs, left=(0, 1, 2)),
        Heading("Why"),
        *(cause.message for cause in difference.causes),
    ]
    if not difference.same_period:
        blocks.append(f"To compare {after.period} with its own earlier run, if it has one, name that period alone.")
    strata = [(stratum_name(change.stratum), change) for change in difference.estimates[1:]]
    units = [(change.unit, change) for change in difference.units]
    verb = "moved" if difference.same_period else "differ"
    return [*blocks, *_section("Strata", verb, strata), *_section("Units", verb, units), *_unit_note(difference)]


def _answer(difference: Difference) -> str:
    old, new = difference.before.completeness.estimate, difference.after.completeness.estimate
    was, now = ("not estimable" if share is None else fine_percent(share) for share in (old, new))
    if not difference.same_period:
        return f"completeness is {was} for {difference.before.period} and {now} for {difference.after.period}."
    if old is None or new is None:
        return f"completeness was {was}, and is {'still' if was == now else 'now'} {now}."
    if was == now:
        return f"completeness stayed at {now}."
    return f"completeness {'rose' if new > old else 'fell'} from {was} to {now}."


def _run_row(name: str, run: RunSummary) -> list[str]:
    figures = [number(run.found or 0), with_limits(run.total), with_limits(run.completeness, fine_percent)]
    return [name, run.run, run.period, *figures]


def _section(title: str, verb: str, changes: Sequence[tuple[str, Change]]) -> list[Block]:
    """Those that moved by enough to show, the largest movement first."""
    if not changes:
        return []
    moved = [(name, change) for name, change in changes if _shows(change)]
    moved.sort(key=lambda named: (not _own_reasons(named[1]), -_distance(named[1])))
    blocks: list[Block] = [Heading(f"{title}: {len(moved)} of {len(changes)} {verb}")]
    if moved:
        rows = [[name, *_cells(change), ", ".join(_own_reasons(change))] for name, change in moved[:ROWS_SHOWN]]
        blocks.append(Table(("", *_COLUMNS, ""), rows, left=(0, 4)))
    if len(moved) > ROWS_SHOWN:
        blocks.append(f"And {len(moved) - ROWS_SHOWN} more, which --json lists.")
    return blocks


def _shows(change: Change) -> bool:
    return _shown(change.before) != _shown(change.after) or bool(_own_reasons(change))


def _shown(figures: Figures | None) -> tuple[str, str]:
    return (
        ("-", "not in this run")
        if figures is None
        else (number(figures.found), with_limits(figures.completeness, fine_percent))
    )


def _cells(change: Change) -> list[str]:
    (had, was), (has, now) = _shown(change.before), _shown(change.after)
    return [has if had == has else f"{had} to {has}", was, now]


def _distance(change: Change) -> float:
    old, new = (figures.completeness.estimate if figures else None for figures in (change.before, change.after))
    return float((old is None) != (new is None)) if old is None or new is None else abs(new - old)


def _own_reasons(change: Change) -> list[str]:
    if isinstance(change, EstimateChange):
        return []
    shift = change.notifications
    counts = {"more": shift.late, "relabelled": shift.relabelled, "fewer": shift.removed} if shift else {}
    told = ", ".join(f"{count:,} {words}" for words, count in counts.items() if count)
    return [
        *([f"notifications: {told}"] if told else []),
        *(f"new alert for {source}" for source in change.alerts_raised),
        *(f"no more alert for {source}" for source in change.alerts_cleared),
    ]


def _unit_note(difference: Difference) -> list[Block]:
    if not difference.same_period or not any(_shows(unit) and not _own_reasons(unit) for unit in difference.units):
        return []
    return ["All units are estimated by one model, so a unit can move though its own notifications are as they were."]
