"""Checking an extract, and putting each result in plain words."""

from dataclasses import replace

from estimation.result import Caveat
from expectations.errors import ERRORS
from expectations.evidence import gather
from expectations.rule import Failure, Rule, counted, places_of, where
from expectations.suites import unexpected_entries
from expectations.warnings import WARNINGS
from register.counting import few_enough_faults
from register.labels.result import LabelReview
from register.labels.review import review_labels
from register.notifications import Notifications
from register.quality import Check, QualityResult
from register.settings import Settings
from register.settings.no_effect import Reason, without_effect

MOST_LINES_OF_A_WARNING = 1000
"""An error lists every line, as those rows may be set aside."""

_UNLABELLED = Check(
    name="labels_present",
    severity="warning",
    passed=False,
    unexpected=0,
    lines=(),
    message="",
    title="Notifications are labelled",
    finding="The extract has no label column, so every notification counts as spontaneous.",
    why="If any were solicited, the register looks more complete than it is.",
    remedy="Record whether each notification was asked for, and name that column under `columns: label`.",
)
_BY_DATES = replace(
    _UNLABELLED,
    finding="The extract has no label column, so an audit counts only what came before the register could have asked.",
    why="That leaves out the spontaneous notifications that came later, and widens the interval.",
)

_NO_EFFECT: dict[Reason, str] = {
    "unit_column": "`attributes` does not rename units. List `{name: NEW, aliases: [OLD]}` under `units:` instead.",
    "source_column": "`attributes` does not rename sources. Give the source `aliases` under `sources:` instead.",
    "label_column": "`attributes` does not read labels. List their codes under `labels:` instead.",
    "no_unit": "Name the column of units as `columns.unit`, or remove it.",
    "no_label": "Name the column of labels as `columns.label`, or remove it.",
    "no_date": "Name the column of the case's date as `columns.date`, or remove it.",
    "other_layout": "It is for another `layout`. Choose that, or remove it.",
    "database": "It is for files, and the extract is a query. Remove it.",
}


def check_quality(notifications: Notifications, settings: Settings, review: LabelReview | None = None) -> QualityResult:
    review = review or review_labels(notifications, settings)
    evidence = gather(notifications, settings, review)
    rules = [rule for rule in (*ERRORS, *WARNINGS) if rule.needs(settings)]
    unexpected = unexpected_entries(rules, evidence)

    checks = []
    for rule in rules:
        entries = unexpected[rule.name]
        if len(entries):
            rows = evidence.rows_behind(rule.subject, entries)
            checks.append(_failed(rule, Failure(evidence.tables[rule.subject].loc[entries], rows, evidence)))
        else:
            checks.append(Check(rule.name, rule.severity, True, 0, (), f"{rule.title}.", title=rule.title))
    if not review.labelled:
        checks.append(_with_message(_UNLABELLED if review.blind else _BY_DATES))
    checks += [_no_effect(*setting) for setting in without_effect(settings)]
    checks += map(_noted, notifications.notes)

    rows_read, passed = len(notifications.rows), few_enough_faults(notifications, settings)
    set_aside = rows_read - len(evidence.usable) if passed else 0
    excluded = sum(notifications.excluded.values())
    return QualityResult(passed, tuple(checks), rows_read, set_aside, review.labelled, excluded)


def _failed(rule: Rule, failure: Failure) -> Check:
    places = places_of(failure.rows)
    # A row of a table of counts stands for many cases.
    cases = failure.rows.drop_duplicates("case")["count"] if rule.subject == "cases" else None
    number = len(failure.entries) if cases is None else int(cases.sum())
    finding = f"{counted(number, rule.subject.removesuffix('s'))} {rule.fault[number != 1]}"
    finding += f", on {where(places)}." if places else "."
    if rule.severity == "warning":
        places = tuple(replace(place, lines=place.lines[:MOST_LINES_OF_A_WARNING]) for place in places)
    check = Check(
        name=rule.name,
        severity=rule.severity,
        passed=False,
        unexpected=number,
        lines=tuple(line for place in places for line in place.lines),
        message="",
        title=rule.title,
        finding=f"{finding} {rule.detail(failure)}".strip(),
        why=rule.why,
        remedy=rule.remedy,
        places=places,
    )
    return _with_message(check)


def _no_effect(setting: str, reason: Reason) -> Check:
    check = Check(
        name="setting_has_effect",
        severity="warning",
        passed=False,
        unexpected=1,
        lines=(),
        message="",
        title="Every setting can have an effect",
        finding=f"The setting `{setting}` can have no effect.",
        why="The audit is the same as without it.",
        remedy=_NO_EFFECT[reason],
    )
    return _with_message(check)


def _with_message(check: Check) -> Check:
    return replace(check, message=f"{check.finding} {check.why} {check.remedy}")


def _noted(note: Caveat) -> Check:
    return Check(
        note.code, "warning", False, 0, (), note.message, title="How the extract was read", finding=note.message
    )
