"""The checks that stop an audit."""

from great_expectations.expectations import ExpectColumnValuesToNotBeNull

from expectations.rule import Failure, Rule, all_zero, counted, quoted_values


def _ruined_identifiers(failure: Failure) -> str:
    ruined = int(failure.rows["case_ruined"].sum())
    if not ruined:
        return ""
    return (
        f"On {counted(ruined, 'line')} a spreadsheet has turned the identifier into a rounded number in scientific "
        "notation. Export again with that column as text."
    )


def _date_columns(failure: Failure) -> str:
    columns = failure.evidence.settings.columns
    faulty = [
        f"`{getattr(columns, role)}`" for role in ("date", "received") if failure.rows[f"{role}_unreadable"].any()
    ]
    return f"Look in {' and '.join(faulty)}."


ERRORS = (
    Rule(
        name="case_present",
        severity="error",
        title="Every notification has a case identifier",
        subject="notifications",
        expectation=ExpectColumnValuesToNotBeNull(column="case"),
        fault=("has no usable case identifier", "have no usable case identifier"),
        detail=_ruined_identifiers,
        why="Without one, nobody can tell whether another source reported the same case.",
        remedy="Fill in the identifiers, or remove the rows if they are not notifications.",
    ),
    Rule(
        name="source_known",
        severity="error",
        title="Every source is listed in the settings",
        subject="notifications",
        expectation=ExpectColumnValuesToNotBeNull(column="source"),
        fault=("has a source that the settings do not list", "have a source that the settings do not list"),
        detail=lambda failure: quoted_values(failure, "source"),
        why="A misspelt source hides an overlap, and a new one may or may not belong in the model.",
        remedy="Correct them, or list the source under `sources:`, `supplementary:` or another source's `aliases:`.",
    ),
    Rule(
        name="label_known",
        severity="error",
        title="Every label is spontaneous or solicited",
        subject="notifications",
        expectation=ExpectColumnValuesToNotBeNull(column="label"),
        fault=(
            "has a label that is neither spontaneous nor solicited",
            "have a label that is neither spontaneous nor solicited",
        ),
        detail=lambda failure: quoted_values(failure, "label"),
        why="A solicited notification taken for spontaneous makes the register look more complete than it is.",
        remedy="Correct them, or list the register's own codes under `labels:` in the settings.",
    ),
    Rule(
        name="date_readable",
        severity="error",
        title="Every date can be read",
        subject="notifications",
        expectation=all_zero("unreadable_dates"),
        fault=("has a date that cannot be read", "have a date that cannot be read"),
        detail=_date_columns,
        why="Dates put each case in its period, and show whether labels are in a possible order.",
        remedy="Correct them, or say how dates are written with `date_format:` in the settings.",
        needs=lambda settings: settings.columns.date or settings.columns.received,
    ),
)
