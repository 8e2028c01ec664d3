"""`layout: lists`: a file for each source, linked on the way into an audit."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from estimation.errors import InputError
from estimation.result import Caveat
from intake.exclusion import without_excluded
from intake.linkage.clusters import Clusters, cluster
from intake.linkage.corrections import corrected
from intake.linkage.decisions import DecisionsFile, read_decisions
from intake.linkage.deterministic import match_on_keys
from intake.linkage.fields import CASE
from intake.linkage.files import decisions_path, find_lists
from intake.linkage.other_names import with_other_names
from intake.linkage.probabilistic import match_by_probability, require_splink
from intake.linkage.profiles import Positions, Profiles, profiles_of
from intake.linkage.records import read_records
from intake.linkage.review import Located, locate
from intake.linkage.secret import Secret, read_secret, secret_file
from intake.linkage.sexes import FEMALE, MALE
from intake.sheets.paths import shown_name
from intake.sheets.problems import on_lines
from intake.withholding import without_rare_values
from register.notifications import Notifications
from register.settings import Settings
from register.settings.link import Link


def read_lists(settings: Settings) -> Notifications:
    """It writes nothing: an audit's input, the decisions included, is only ever changed by `ascertain link`."""
    return link_lists(settings).notifications


def list_files(settings: Settings) -> list[Path]:
    """The files that decide the result: the lists, and the decisions where there are any."""
    decisions = decisions_path(settings)
    return [*(file.path for file in find_lists(settings)), *([decisions] if decisions.is_file() else [])]


@dataclass(frozen=True, eq=False, repr=False)
class Linkage:
    """`records` has every row of every list, and `notifications` those that an audit reads."""

    records: pd.DataFrame
    notifications: Notifications
    profiles: Profiles
    clusters: Clusters
    decisions: DecisionsFile
    located: list[Located]
    secret: Secret | None
    dated_by_birth: bool


def link_lists(settings: Settings) -> Linkage:
    """Read the lists and the decisions, and join the records into cases. Nothing is written."""
    link, path = settings.link or Link(), decisions_path(settings)
    name = shown_name(path, settings)
    if link.method == "probabilistic":
        require_splink()
    records = read_records(settings)
    decisions, secret = read_decisions(path, name), read_secret(secret_file(path))
    _check_secret(decisions, secret, path, name)

    rows = records.notifications.rows
    profiles = corrected(
        profiles_of(
            records.values, rows["source"].to_numpy(dtype=object), records.keys, records.names, records.century_open
        )
    )
    if link.method == "probabilistic" and link.keys:
        sources = np.asarray(rows["source"].cat.codes, dtype=np.int64)
        matches = match_by_probability(profiles, sources, link.doubtful, settings.seed)
    else:
        matches = match_on_keys(profiles)
    located = locate(decisions.entries, profiles, secret)
    pairs = with_other_names(profiles, matches.pairs)
    clusters = cluster(profiles, pairs, [decision for one in located for decision in one.decisions])
    if clusters.contradicted:
        raise InputError(
            f"{name}, {on_lines(sorted({decision.line for decision in clusters.contradicted}))}: the decision is "
            "`different`, but decisions of `same` on other lines make the two records one case. Change one of them."
        )

    # With nothing else to match on, a record without the shared identifier fails the quality check as in any extract.
    lacking = (profiles.codes[CASE] < 0 if not link.keys else np.zeros(len(profiles), dtype=bool))[profiles.of_record]

    def numbered(lowest: Positions) -> Positions:
        return pd.factorize(pd.Series(lowest[profiles.of_record]).mask(lacking))[0]

    rows = rows.assign(
        case=numbered(clusters.linked), case_joined=numbered(clusters.joined), case_apart=numbered(clusters.apart)
    )
    linked = without_excluded(replace(records.notifications, rows=rows), settings)
    linked = _without_repeats(without_rare_values(linked, settings, (MALE, FEMALE)))
    notes = (*matches.notes, *_unlinked_lists(rows), *_on_decisions(clusters, located, path, name))
    notifications = replace(
        linked,
        files=(*linked.files, *([decisions.file] if decisions.file and located else [])),
        notes=(*linked.notes, *notes),
        doubtful_pairs=len(clusters.doubtful),
    )
    listed = rows[["file", "line", "source", "case", "case_joined", "case_apart"]]
    return Linkage(listed, notifications, profiles, clusters, decisions, located, secret, records.dated_by_birth)


def _check_secret(decisions: DecisionsFile, secret: Secret | None, path: Path, name: str) -> None:
    decided = [entry for entry in decisions.entries if entry.same is not None]
    if foreign := [entry.line for entry in decided if not (secret and entry.first_key.startswith(secret.mark))]:
        raise InputError(
            f"{name}: the decisions on {on_lines(foreign)} need the secret {secret_file(path).name} that was made "
            f"with them, and it is {'another one' if secret else 'missing'}. Put it back beside the file. "
            "If it is lost, move the file away and decide the pairs again."
        )


def _without_repeats(notifications: Notifications) -> Notifications:
    """A repeat says nothing new: one with another label, date, unit or attribute is a notification of its own."""
    rows, attributes = notifications.rows, notifications.attributes
    said = pd.concat([rows.drop(columns=["file", "line"]), attributes], axis=1, ignore_index=True)
    kept = (~said.duplicated() | (rows["case"] < 0)).to_numpy()
    return replace(
        notifications, rows=rows[kept].reset_index(drop=True), attributes=attributes[kept].reset_index(drop=True)
    )


def _unlinked_lists(rows: pd.DataFrame) -> Iterator[Caveat]:
    sources = rows.loc[rows["case"] >= 0, ["case", "source"]].drop_duplicates()
    linked = set(sources.loc[sources["case"].duplicated(keep=False), "source"])
    alone = [source for source in sources["source"].unique() if source not in linked]
    if alone and sources["source"].nunique() > 1:
        yield Caveat(
            "list_unlinked",
            f"No record of {', '.join(alone)} matches one in another list. If that is not as expected, the lists "
            "write a key in different ways, and the total is too high. Compare a person who is in both.",
        )


def _on_decisions(clusters: Clusters, located: list[Located], path: Path, name: str) -> Iterator[Caveat]:
    if count := len(clusters.doubtful):
        yield Caveat(
            "doubtful_pairs",
            f"Doubtful pairs that nobody has decided: {count:,}. A missed link inflates the total, and a false one "
            f"shrinks it. `ascertain link` lists them in {name}; write `same` or `different` beside each.",
        )
    if lapsed := sum(one.lapsed and one.entry.same is not None for one in located):
        yield Caveat(
            "decisions_lapsed",
            f"{name}: decisions that were not applied: {lapsed:,}. A record has changed or left the lists, or one of "
            "their `key_fields` has left the settings. They are kept, and apply again if that is undone.",
        )
    for copy in (path.with_suffix(suffix) for suffix in (".xlsx", ".xls", ".ods") if path.with_suffix(suffix).exists()):
        yield Caveat(
            "decisions_elsewhere", f"{copy.name} is not read. If it holds decisions, save it as CSV in {name}."
        )
