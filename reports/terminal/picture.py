"""Intervals of completeness side by side, drawn in characters."""

from collections.abc import Sequence

from estimation.result import Interval
from estimation.sensitivity.result import MethodRow
from reports.parts import no_estimate
from reports.terminal.blocks import Table
from reports.wording import fine_percent, with_limits

STEPS = 40
"""Characters from 0% to 100%. The scale is always the whole range, so that two pictures can be compared."""


def side_by_side(methods: Sequence[MethodRow]) -> Table:
    rows = []
    for row in methods:
        name, completeness = row.method + (" *" if row.headline else ""), row.figures.completeness
        if completeness.estimate is None:
            rows.append([name, no_estimate(row.figures.reason)])
        else:
            rows.append([name, bar(completeness), with_limits(completeness, fine_percent)])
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
