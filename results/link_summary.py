"""What `ascertain link` says that it did."""

from dataclasses import dataclass
from pathlib import Path

from estimation.result import Caveat
from intake.linkage.files import decisions_path
from intake.linkage.linking import Linkage
from intake.sheets.problems import withheld_note
from intake.summary import Read, summary_of
from register.period import ALL
from register.settings import Settings
from register.settings.link import Link
from results.linkage import linkage_effect, linked_tables
from results.result import LinkageEffect

FORMAT = 1

_LEFT_EMPTY = (
    "Its cell in the extract was left empty. If it is real, list it in a settings file: under `units`, `labels`, or "
    "its attribute's `values`."
)


@dataclass(frozen=True)
class ListSummary:
    """`repeats` are the records beyond the first of a case, and `shared` the cases that another list has too."""

    source: str
    records: int
    repeats: int
    cases: int
    shared: int


@dataclass(frozen=True, kw_only=True)
class LinkSummary:
    format: int = FORMAT
    method: str
    keys: tuple[tuple[str, ...], ...]
    lists: tuple[ListSummary, ...]
    records: int
    cases: int
    doubtful_pairs: int
    decided_pairs: int
    extract: str
    decisions: str | None
    """None where no pair was ever doubtful, and so there is no file."""
    level: float
    effect: LinkageEffect
    warnings: tuple[Caveat, ...]
    read: Read
    excluded: int = 0
    """Those of the cases that `exclude` and `include` keep out of the extract."""


def summarise(linkage: Linkage, settings: Settings, out: Path) -> LinkSummary:
    records, notifications = linkage.records, linkage.notifications
    listed = records.loc[records["case"] >= 0, ["case", "source"]]
    captures = listed.drop_duplicates()
    shared = captures[captures["case"].duplicated(keep=False)]
    counts = [rows["source"].value_counts() for rows in (records, listed[listed.duplicated()], captures, shared)]
    doubtful = len(linkage.clusters.doubtful)
    return LinkSummary(
        method=(settings.link or Link()).method,
        keys=tuple(tuple(field.name for field in fields) for fields in linkage.profiles.keys.sets),
        lists=tuple(ListSummary(name, *(int(count[name]) for count in counts)) for name in records["source"].unique()),
        records=len(records),
        cases=captures["case"].nunique(),
        doubtful_pairs=doubtful,
        decided_pairs=sum(bool(one.decisions) for one in linkage.located),
        extract=str(out),
        decisions=str(decisions_path(settings)) if doubtful or linkage.decisions.file else None,
        level=settings.level,
        effect=linkage_effect(linked_tables(notifications, settings, ALL), settings),
        warnings=(*notifications.notes, *(withheld_note(one, _LEFT_EMPTY) for one in notifications.withheld)),
        read=summary_of(notifications, settings),
        excluded=sum(notifications.excluded.values()),
    )
