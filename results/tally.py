"""Counts of a period's notifications, kept with each run so that two runs can be compared without their extracts."""

from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING

from register.period import NO_QUARTER, Period, quarter_name
from register.settings import Settings
from register.settings.sources import Source
from register.text import spelling_key

if TYPE_CHECKING:
    # Opening a stored run must not wait for pandas.
    import pandas as pd

    from register.notifications import Notifications

UNDATED = "-"
NO_UNIT = ""
RARE = 10


@dataclass(frozen=True)
class Counts:
    """Notifications of each label, cell by cell. A cell with none is left out."""

    spontaneous: dict[str, int] = field(default_factory=dict)
    solicited: dict[str, int] = field(default_factory=dict)

    @property
    def cells(self) -> set[str]:
        return {*self.spontaneous, *self.solicited}

    @property
    def total(self) -> int:
        return sum(self.spontaneous.values()) + sum(self.solicited.values())


@dataclass(frozen=True)
class SourceTally:
    """One source's notifications, counted in two ways that are never crossed, so that no cell points to a case."""

    source: str
    primary: bool
    aliases: tuple[str, ...] = ()
    written_as: tuple[str, ...] = ()
    """Which of its name and aliases the period's notifications use."""
    start: date | None = None
    until: date | None = None
    by_time: Counts = Counts()
    """Cells read `2025Q3 2025-11`: the quarter of the case and the month of receipt, either of which may be UNDATED.

    A late notification falls in a new month and a relabelled one stays in its cell, which tells the two apart.
    """
    by_unit: Counts = Counts()

    @property
    def names(self) -> set[str]:
        return {spelling_key(name) for name in (self.source, *self.aliases)}

    def ends_within(self, period: Period) -> bool:
        return self.until is not None and self.until < (period.end or date.max)

    def starts_within(self, period: Period) -> bool:
        return self.start is not None and self.start > (period.start or date.min)


@dataclass(frozen=True)
class Succession:
    """A source of a later run with those of an earlier one that it continues. Either side may be empty."""

    old: tuple[SourceTally, ...]
    new: SourceTally | None

    @property
    def had(self) -> int:
        return sum(source.by_time.total for source in self.old)

    @property
    def has(self) -> int:
        return self.new.by_time.total if self.new else 0

    @property
    def continuous(self) -> bool:
        """Whether the source was in use in both runs. A rare one can be so and yet send nothing for a year."""
        if self.had and self.has:
            return True
        always_listed = bool(self.old) and self.new is not None and not (self.new.start or self.new.until)
        return always_listed and self.had + self.has < RARE


@dataclass(frozen=True)
class Tally:
    """Counts only: nothing here belongs to one case or comes from an identifier."""

    sources: tuple[SourceTally, ...] = ()
    labelled: bool = True
    by_dates: bool = False
    """Whether the run took late notifications for solicited, anywhere. Here they stand as labelled."""
    excluded: int = 0
    """The period's cases that `exclude` and `include` left out."""

    def paired_with(self, later: "Tally") -> list[Succession]:
        """Each source of a later run, and then those here that nothing continues."""
        heirs = [later._heir_of(source) for source in self.sources]
        pairs = [
            Succession(tuple(old for old, heir in zip(self.sources, heirs, strict=True) if heir is new), new)
            for new in later.sources
        ]
        return pairs + [Succession((old,), None) for old, heir in zip(self.sources, heirs, strict=True) if heir is None]

    def _heir_of(self, old: SourceTally) -> SourceTally | None:
        same = [new for new in self.sources if spelling_key(new.source) == spelling_key(old.source)]
        return next(iter(same or [new for new in self.sources if new.names & old.names]), None)


def tally(notifications: "Notifications", settings: Settings, period: Period) -> Tally:
    """Count the notifications of the period's cases."""
    from register.notifications import OTHERWISE

    rows = _period_rows(notifications.rows, period)
    tallies = []
    for source in (*settings.sources, *settings.supplementary, Source.model_validate(OTHERWISE)):
        own = rows[rows["source"] == source.name]
        if len(own) or source.name != OTHERWISE:
            tallies.append(_source_tally(own, source, primary=source in settings.sources))
    excluded = notifications.excluded
    left_out = sum(excluded.get(quarter, 0) for quarter in period.quarters or excluded)
    return Tally(tuple(tallies), notifications.labelled, excluded=left_out)


def _period_rows(rows: "pd.DataFrame", period: Period) -> "pd.DataFrame":
    from register.counting import quarters_of, usable

    # As in counting, where a case's notifications disagree the latest received wins.
    rows = rows[usable(rows)].sort_values("received", kind="stable", na_position="first")
    of_case, received = rows.groupby("case")[["date", "unit"]].transform("last"), rows["received"].dt
    rows = rows[["source", "source_text", "label", "count"]].assign(
        unit=of_case["unit"],
        quarter=quarters_of(of_case["date"]),
        month=(received.year * 100 + received.month).fillna(0).astype(int),
    )
    if period.quarters is not None:
        return rows[rows["quarter"].isin(period.quarters)]
    # All time can span decades, and every quarter crossed with every month would outweigh the rest of the results.
    return rows.assign(quarter=NO_QUARTER) if rows["month"].any() else rows


def _source_tally(rows: "pd.DataFrame", source: Source, primary: bool) -> SourceTally:
    by_time: dict[str, dict[str, int]] = {}
    for (label, quarter, month), count in _sums(rows, "quarter", "month"):
        of_case = UNDATED if quarter == NO_QUARTER else quarter_name(quarter)
        received = f"{month // 100}-{month % 100:02}" if month else UNDATED
        by_time.setdefault(label, {})[f"{of_case} {received}"] = count
    by_unit: dict[str, dict[str, int]] = {}
    for (label, unit), count in _sums(rows, "unit"):
        by_unit.setdefault(label, {})[unit if isinstance(unit, str) else NO_UNIT] = count
    written = {spelling_key(text) for text in rows["source_text"].unique()}
    return SourceTally(
        source=source.name,
        primary=primary,
        aliases=source.aliases,
        written_as=tuple(name for name in (source.name, *source.aliases) if spelling_key(name) in written),
        start=source.start,
        until=source.until,
        by_time=Counts(**by_time),
        by_unit=Counts(**by_unit),
    )


def _sums(rows: "pd.DataFrame", *columns: str) -> list[tuple[tuple, int]]:
    sums = rows.groupby(["label", *columns], observed=True, dropna=False)["count"].sum()
    return [(cell, int(count)) for cell, count in zip(sums.index, sums, strict=True) if count]
