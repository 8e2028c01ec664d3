"""The cases still to come on any list: the Python `delays`, which the command of that name calls too."""

import datetime
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from numbers import Real
from pathlib import Path
from typing import Annotated, Any

import pandas as pd
from pydantic import ConfigDict, Field

from estimation.coded import Coded
from estimation.delays.distribution import between, day_of, delay_distribution
from estimation.delays.nowcast import still_to_come
from estimation.errors import InputError
from estimation.result import Caveat, Interval, Status
from intake.delay_lists import named_day, read_delay_list
from intake.summary import Read
from register.file_options import FileOptions
from register.json_form import to_plain
from reports.sentences import worded
from reports.terminal.blocks import Block, as_html, as_text
from reports.terminal.quality import read_sentence
from reports.wording import counted, given_percent, limits, long_date, number
from results.result import FORMAT

Day = datetime.date | str


@dataclass(frozen=True, repr=False, kw_only=True)
class Delays:
    """Of the cases dated from `start` to `end`, those found and those still to come. Delays are in days."""

    __pydantic_config__ = ConfigDict(populate_by_name=True)

    format: int = FORMAT
    read: Read = field(compare=False)
    level: float
    start: Annotated[datetime.date, Field(alias="from")]
    end: Annotated[datetime.date, Field(alias="to")]
    as_of: datetime.date
    """The last receipt, which is taken as today."""
    status: Status
    reason: str | None = None
    coded_reason: Coded | None = None
    found: int
    still_to_come: Interval
    median: int | None
    p90: int | None
    warnings: tuple[Caveat, ...]

    def to_dict(self) -> dict[str, Any]:
        """What `ascertain delays --json` prints."""
        return dict(to_plain(self))

    def blocks(self) -> list[Block]:
        due = self.still_to_come
        lines: list[Block] = [
            read_sentence(self.read),
            f"Dated from {long_date(self.start)} to {long_date(self.end)}: {counted(self.found, 'case')} found by "
            f"{long_date(self.as_of)}, the last receipt.",
            self.reason
            or f"Still to come: about {number(due.estimate)} ({given_percent(self.level)} interval: {limits(due)}).",
        ]
        if self.median is not None and self.p90 is not None:
            lines.append(
                f"Half of all cases are received within {counted(self.median, 'day')} of their date, and nine in ten "
                f"within {number(self.p90)}."
            )
        return lines

    def remarks(self) -> list[Block]:
        return [f"Warning: {warning.message}" for warning in self.warnings]

    def __repr__(self) -> str:
        return as_text([*self.blocks(), *self.remarks()])

    def _repr_html_(self) -> str:
        return as_html([*self.blocks(), *self.remarks()])


def delays(
    data: pd.DataFrame | str | os.PathLike[str],
    date: str = "date",
    received: str = "received",
    start: Day | None = None,
    end: Day | None = None,
    *,
    level: float = 0.95,
    count_column: str | None = None,
    ignore_columns: str | Sequence[str] = (),
    date_format: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    header_line: int | None = None,
    **flags: Day | None,
) -> Delays:
    """Estimate how many of a list's cases are still to come, as `ascertain delays` does.

    `data` has a row for each case, or a `count` column. `date` and `received` name its columns of days, weeks or
    quarters. `start` and `end`, both included, may also be given by the names of their flags: `from_` and `to`.

    Raises InputError for a wrong call or an unreadable list. One that is too short to tell raises nothing: the status
    is `not_estimable`, with the reason.
    """
    start, end = flags.pop("from_", flags.pop("from", start)), flags.pop("to", end)
    if flags:
        raise TypeError(f"delays() got an unexpected keyword argument {next(iter(flags))!r}")
    if not (isinstance(level, Real) and 0 < level < 1):
        raise InputError(f"The level is {level!r}, but must be between 0 and 1, such as 0.95.")
    if not isinstance(data, pd.DataFrame | str | os.PathLike):
        raise InputError(f"The list is a {type(data).__name__}, but must be a pandas DataFrame or the path of a file.")
    asked = [
        None if day is None else named_day(day, flag, flag == "--to")
        for day, flag in ((start, "--from"), (end, "--to"))
    ]
    if asked[0] and asked[1] and asked[0] > asked[1]:
        raise InputError(f"--from ({asked[0]}) is after --to ({asked[1]}). Give the earlier day first.")
    options = FileOptions(None if sheet is None else str(sheet), encoding, delimiter, header_line)
    table_or_path = data if isinstance(data, pd.DataFrame) else Path(data).expanduser()
    ignored = ignore_columns.split(",") if isinstance(ignore_columns, str) else ignore_columns
    cases = read_delay_list(table_or_path, date, received, count_column, date_format, options, ignored)

    receipts, (first, last) = cases.receipts, cases.days_of(*asked)
    found = int(cases.counts[between(cases.dates, first, last)].sum())
    due = still_to_come(receipts, first, last, level, found)
    distribution, today = delay_distribution(receipts.select(receipts.telling())), day_of(receipts.today)
    known, newest = due.estimate is not None, cases.days_of(None, today)[1] or 0
    ahead = [Caveat.of("dates_after_today", today=today)] if last is not None and last > newest + 6 else []
    return worded(
        Delays(
            read=cases.read,
            level=float(level),
            # The summary's first and last dates are rounded where they could be a date of birth.
            start=(cases.read.start or today) if first is None else day_of(first),
            end=max(cases.read.end or today, day_of(newest)) if last is None else day_of(last),
            as_of=today,
            status="ok" if known else "not_estimable",
            coded_reason=None if known else Coded.of("too_few_receipts"),
            found=found,
            still_to_come=due,
            median=distribution.quantile(0.5) if distribution and known else None,
            p90=distribution.quantile(0.9) if distribution and known else None,
            warnings=(*cases.notes, *ahead),
        )
    )
