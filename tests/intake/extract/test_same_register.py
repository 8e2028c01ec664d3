"""One register in every format, layout and spelling gives the counts that arithmetic gives, and one estimate."""

import csv
from datetime import date
from functools import cache

import pandas as pd
import pytest

from estimation.methods import estimate_table
from estimation.options import Options
from estimation.table import CaptureTable
from intake.capture_tables import read_tables
from intake.extract import read_extract
from register.counting import build_cases
from register.strata import build_strata
from tests.intake.extract.registers import (
    COLUMNS,
    NOTIFICATIONS,
    OUTCOMES,
    SOURCES,
    counts_by_pattern,
    counts_of,
    expected_counts,
    one_row_a_case,
    settings_for,
)
from tests.intake.extract.writers import WRITERS

EXPECTED = expected_counts()
CLEAN = NOTIFICATIONS.to_csv(index=False, lineterminator="\n")
HEADER, *LINES = CLEAN.splitlines()
WIDE_COLUMNS = {"case": "case_id", "unit": "hospital", "date": "lmp"}
# Stata and SAS take only plain letters in a heading.
PLAIN_SOURCES = [*SOURCES[:2], {"name": SOURCES[2], "aliases": "echo"}]
LAYOUTS = {
    "notifications": (NOTIFICATIONS, COLUMNS),
    "cases": (one_row_a_case("spontaneous", "solicited", "").rename(columns={SOURCES[2]: "echo"}), WIDE_COLUMNS),
    "table": (counts_by_pattern().rename(columns={SOURCES[2]: "echo"}), {"unit": "hospital", "date": "lmp"}),
}


def expected_table(outcome=None):
    counts = {case: count for case, count in EXPECTED.items() if outcome in (None, case[2])}
    return CaptureTable.tally(SOURCES, [case[-1] for case in counts], list(counts.values()))


@cache
def expected_totals():
    tables = {outcome: expected_table(outcome) for outcome in (None, *OUTCOMES)}
    totals = {outcome: estimate_table(table, Options(method="fixed")).total for outcome, table in tables.items()}
    assert all(total.estimate > tables[outcome].found for outcome, total in totals.items())
    return totals


def assert_same_register(settings):
    """The counts, and the estimates of the whole and of each stratum."""
    cases = build_cases(read_extract(settings), settings)
    assert counts_of(cases) == EXPECTED
    totals = {
        stratum.values.get("outcome"): estimate_table(stratum.table, Options(method="fixed")).total
        for stratum in build_strata(cases, settings)
    }
    assert totals == expected_totals()


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("file", WRITERS)
def test_every_format_in_every_layout(tmp_path, file, layout):
    frame, columns = LAYOUTS[layout]
    WRITERS[file](frame, tmp_path / file)
    settings = settings_for(tmp_path, extract=file, layout=layout, columns=columns, sources=PLAIN_SOURCES)
    assert_same_register(settings)


@pytest.mark.parametrize("file", WRITERS)
def test_every_format_as_lists(tmp_path, file):
    files = {source: f"{number}-{file}" for number, source in enumerate(SOURCES)}
    for source, rows in NOTIFICATIONS.groupby("source"):
        WRITERS[file](rows.drop(columns="source"), tmp_path / files[source])
    columns = WIDE_COLUMNS | {"label": "label"}
    assert_same_register(settings_for(tmp_path, extract=files, layout="lists", columns=columns))


@pytest.mark.parametrize("file", WRITERS)
def test_estimate_reads_the_same_table_from_every_format(tmp_path, file):
    WRITERS[file](LAYOUTS["table"][0], tmp_path / file)
    assert read_tables(tmp_path / file).tables[0][1].counts == expected_table().counts


def with_delimiter(delimiter, **options):
    return NOTIFICATIONS.to_csv(index=False, sep=delimiter, lineterminator="\n", **options)


def respelt():
    frame = NOTIFICATIONS.copy()
    for column in ("source", "label", "hospital", "outcome"):
        frame.loc[::5, column] = frame[column][::5].str.upper()
        frame.loc[1::7, column] = " " + frame[column][1::7].str.replace("'", "’") + "\u00a0 "
    frame.loc[::3, "case_id"] += " "
    return frame.rename(columns=lambda heading: f" {heading.upper()} ").to_csv(index=False)


SPELLINGS = {
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian without a mark": CLEAN.encode("utf-16-be"),
    "Excel's Unicode text": with_delimiter("\t").replace("\n", "\r\n").encode("utf-16"),
    "cp1252": CLEAN.encode("cp1252"),
    "cp850": CLEAN.encode("cp850"),
    "semicolons": with_delimiter(";"),
    "bars": with_delimiter("|"),
    "sep line": "sep=~\n" + with_delimiter("~"),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "doubled line ends": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.rstrip(),
    "DOS end of file": CLEAN + "\x1a",
    "padded with NUL": CLEAN.replace("live", "live\0\0"),
    "a rule at the foot": CLEAN + "-----\n",
    "a rule under the headings": "\n".join([HEADER, ",".join("-" * len(name) for name in NOTIFICATIONS), *LINES]),
    "all quoted": with_delimiter(",", quoting=csv.QUOTE_ALL),
    "spaces before quotes": with_delimiter(",", quoting=csv.QUOTE_ALL).replace(",", ", "),
    "titles": "Anomaly register; export, 2025\nExported:,2025-01-01,,\n\n" + CLEAN,
    "empty rows": "\n,,\n" + CLEAN.replace("\n", "\n\n,,,,,\n  \n", 9) + ",,,,,\n" * 40,
    "empty columns": "".join(f",{line.replace(',', ',,', 1)},,\n" for line in (HEADER, *LINES)),
    "a comma after each row": "\n".join([HEADER, *(f"{line}," for line in LINES)]),
    "row names": NOTIFICATIONS.to_csv(),
    "totals": CLEAN + f"Total,{len(LINES)},,,,\n",
    "totals and remarks": CLEAN + f"\nGrand total:,{len(LINES)}\n\nExported by the register\n({len(LINES)} rows)\n",
    "files pasted together": "\n".join([HEADER, *LINES[:50], HEADER, *LINES[50:]]),
    "spaces and letter case": respelt(),
    "identifiers hidden from Excel": "\n".join(
        [HEADER, *(f'="{line[:5]}"{line[5:]}' for line in LINES[:99]), *LINES[99:]]
    ),
    "line breaks in a remark": NOTIFICATIONS.assign(remark='seen, "twice"\r\nat home').to_csv(index=False),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_of_the_file(tmp_path, spelling):
    content = SPELLINGS[spelling]
    (tmp_path / "extract.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    assert_same_register(settings_for(tmp_path))


DATE_PATTERNS = (
    "%d/%m/%Y|%m/%d/%Y|%d.%m.%y|%m-%d-%y|%Y/%m/%d|%Y%m%d|%d%m%y|%d%m%Y|%d %B %Y|%b %d, %Y|%d-%b-%y|%d%b%Y"
    "|%A, %d %B %Y|%Y-%m-%dT23:59:59+02:00|%Y-%m-%d 00:00:00.000|%m/%d/%Y 9:05 PM|%d.%m.%Y 10:30|%d%b%Y:10:00:00"
)
DATES = {pattern: lambda day, pattern=pattern: day.strftime(pattern) for pattern in DATE_PATTERNS.split("|")} | {
    "serial": lambda day: (day - date(1899, 12, 30)).days,
    "serial with a time": lambda day: (day - date(1899, 12, 30)).days + 0.75,
    "DDMMYY without its first zero": lambda day: int(day.strftime("%d%m%y")),
    "EUROCAT with unknown days": lambda day: day.strftime("%d%m%y" if day.day % 3 else "99%m%y"),
    "no zeros": lambda day: f"{day.month}/{day.day}/{day.year}",
}


@pytest.mark.parametrize("form", DATES)
def test_every_spelling_of_dates(tmp_path, form):
    NOTIFICATIONS.assign(lmp=NOTIFICATIONS["lmp"].map(DATES[form])).to_csv(tmp_path / "extract.csv", index=False)
    assert_same_register(settings_for(tmp_path))


@pytest.mark.parametrize(
    "cells",
    [(1, 0, 0), (-1, 0, 0), (1.0, 0.0, 0.0), ("Yes", "no", "No"), ("X", "", ""), (True, False, False), ("S", "r", "")],
)
def test_every_way_to_mark_a_source(tmp_path, cells):
    one_row_a_case(*cells).to_csv(tmp_path / "extract.csv", index=False)
    labels = {"spontaneous": "S", "solicited": "R"}
    assert_same_register(settings_for(tmp_path, layout="cases", columns=WIDE_COLUMNS, labels=labels))


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("source___{number}", (1, 0, 0)), ("Source (choice={name})", ("Checked", *["Unchecked"] * 2))],
)
def test_redcap_checkboxes(tmp_path, heading, cells):
    headings = {name: heading.format(name=name, number=number) for number, name in enumerate(SOURCES, 1)}
    one_row_a_case(*cells).rename(columns=headings).to_csv(tmp_path / "extract.csv", index=False)
    sources = [{"name": name, "aliases": number} for number, name in enumerate(SOURCES, 1)]
    assert_same_register(settings_for(tmp_path, layout="cases", columns=WIDE_COLUMNS, sources=sources))


def test_overlapping_files_in_other_formats_and_orders(tmp_path):
    first, second = NOTIFICATIONS[:200], NOTIFICATIONS[120:]
    first.assign(lmp=pd.to_datetime(first["lmp"]).dt.strftime("%d/%m/%Y")).to_csv(tmp_path / "e1.csv", index=False)
    WRITERS["extract.xlsx"](second[second.columns[::-1]], tmp_path / "e2.xlsx")
    settings = settings_for(tmp_path, extract="e*", extract_mode="incremental")
    assert_same_register(settings)
    assert len(read_extract(settings).rows) == len(NOTIFICATIONS)
