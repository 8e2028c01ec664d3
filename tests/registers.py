"""Small made-up registers for tests."""

import csv
import random
from pathlib import Path

import yaml

PUBLISHED = Path(__file__).parent.parent / "examples" / "published"
HEADER = ("case_id", "source", "label", "hospital", "born", "received", "outcome")
COLUMNS = {
    "case": "case_id",
    "source": "source",
    "label": "label",
    "unit": "hospital",
    "date": "born",
    "received": "received",
}
LISTED = {"units": ["North", "South"], "attributes": {"outcome": {"values": {"live": "live", "dead": "dead"}}}}
"""Settings that keep the usual values in an extract of a case or two."""


def row(case, source, label="spontaneous", unit="North", born="2025-02-13", received="2025-03-13", outcome="live"):
    return (case, source, label, unit, born, received, outcome)


def write_extract(folder, rows):
    with (folder / "extract.csv").open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream).writerows([HEADER, *rows])


def write_register(folder, rows, **settings):
    """The first row is on line 2 of the extract."""
    folder.mkdir(parents=True, exist_ok=True)
    write_extract(folder, rows)
    usual = {
        "name": "Made-up Register",
        "extract": "extract.csv",
        "columns": COLUMNS,
        "sources": ["lab", "ward", "scan"],
    }
    (folder / "register.yaml").write_text(yaml.safe_dump(usual | {"strata": ["outcome"]} | settings), encoding="utf-8")
    return folder / "register.yaml"


def random_rows(cases=240, year=2025, seed=0):
    """Three independent sources that each capture half of the cases. Identifiers begin with PATIENT."""
    chance, rows = random.Random(seed), []
    for case in range(cases):
        month = case % 12 + 1
        fields = {
            "unit": chance.choice(["North", "South"]),
            "outcome": chance.choice(["live", "dead"]),
            "born": f"{year}-{month:02}-13",
            "received": f"{year}-{month:02}-20",
        }
        name = f"PATIENT-{year}-{seed}-{case}"
        rows += [row(name, source, **fields) for source in ("lab", "ward", "scan") if chance.random() < 0.5]
    return rows


def anophthalmia_rows():
    """The published table as notifications, with a solicited one from every source that did not report a case."""
    with (PUBLISHED / "anophthalmia.csv").open() as stream:
        (*sources, _), *table = csv.reader(stream)
    rows = []
    for *pattern, count in table:
        for number in range(int(count)):
            case = f"PATIENT-{''.join(pattern)}-{number}"
            if "1" not in pattern:
                rows.append(row(case, "ophthalmologists"))
            for source, captured in zip(sources, pattern, strict=True):
                if captured == "1":
                    rows.append(row(case, source))
                elif number % 2:
                    rows.append(row(case, source, "solicited", received="2025-06-13"))
    return rows, {"sources": sources, "supplementary": ["ophthalmologists"]}
