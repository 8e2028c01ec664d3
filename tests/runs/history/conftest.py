import itertools
import json
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd
import pytest
import yaml

from intake.extract import read_extract
from register.period import resolve_period
from register.quality import QualityResult
from register.settings import load_settings
from results.tally import tally
from tests import audits

COLUMNS = {name: name for name in ("case", "source", "label", "unit", "date", "received")}


@dataclass
class Register:
    """Each quarter of 2024 and 2025 has 30 cases: 10 from `lab`, 10 from `ward` and 10 from both.

    Petersen's total for a year is 80 × 80 ÷ 40 = 160, of which 120 are found.
    """

    folder: Path
    rows: list = field(default_factory=list)
    settings: dict = field(default_factory=dict)
    numbers: itertools.count = field(default_factory=itertools.count)

    def __post_init__(self):
        for year in (2024, 2025):
            for month in (2, 5, 8, 11):
                for sources in (["lab"], ["ward"], ["lab", "ward"]):
                    for unit in ("North", "South"):
                        self.add(5, sources, unit=unit, date=f"{year}-{month:02}-10", received=f"{year}-{month:02}-20")

    def add(self, cases, sources, **values):
        row = {"label": "spontaneous", "unit": "North", "date": "2025-05-10", "received": "2026-03-01", "kind": "a"}
        for _ in range(cases):
            case = f"patient-{next(self.numbers)}x"
            self.rows += [{"case": case, "source": source, **row, **values} for source in sources]

    def first(self, count, **values):
        """The first rows of 2025 that have these values."""
        return [row for row in self.rows if row["date"] > "2025" and values.items() <= row.items()][:count]

    def write(self):
        pd.DataFrame(self.rows).to_csv(self.folder / "extract.csv", index=False)
        given = {"name": "Test Register", "extract": "extract.csv", "columns": COLUMNS, "sources": ["lab", "ward"]}
        file = self.folder / "register.yaml"
        file.write_text(yaml.safe_dump(given | {"method": "petersen", "strata": ["kind"]} | self.settings))
        return file

    def audit(self, period="2025Q4"):
        # The quality checks take most of a small audit's time, and history does not depend on them.
        return audits.published(self.write(), period, force=True, validate=lambda *_: QualityResult(True, ()))

    def tally(self, period="2025Q4"):
        settings = load_settings(self.write())
        return tally(read_extract(settings), settings, resolve_period(period, settings, None))


@pytest.fixture
def register(tmp_path):
    return Register(tmp_path)


def rewrite(file, **values):
    file.write_text(json.dumps(json.loads(file.read_text()) | values))
