"""One small simulated register, its counts by plain arithmetic, and ways to save it."""

import random
from collections import Counter
from datetime import date, timedelta
from unittest.mock import patch

import pandas as pd
import pytest
import yaml

from estimation.errors import InputError
from intake.extract import read_extract
from register.period import quarter_of
from register.settings import load_settings

SOURCES = ["lab", "clinic", "échographie"]
UNITS = ["St Mary's", "Hôpital Nord", "NA"]
OUTCOMES = ["live", "dead", "None"]
COLUMNS = {"case": "case_id", "source": "source", "label": "label", "unit": "hospital", "date": "lmp"}


def _notifications():
    chance, rows = random.Random(7), []
    for number in range(150):
        day = date(2023, 1, 1) + timedelta(chance.randrange(730))
        about = {"hospital": chance.choice(UNITS), "lmp": day, "outcome": chance.choice(OUTCOMES)}
        captured = [source for source in SOURCES if chance.random() < 0.5]
        asked = [source for source in SOURCES if captured and source not in captured and chance.random() < 0.4]
        for source in captured + asked:
            label = "spontaneous" if source in captured else "solicited"
            rows.append({"case_id": f"{number:05d}", "source": source, "label": label} | about)
    return pd.DataFrame(rows)


NOTIFICATIONS = _notifications()


def expected_counts():
    """The cases by unit, quarter, outcome and pattern of captures."""
    patterns = Counter()
    for row in NOTIFICATIONS[NOTIFICATIONS["label"] == "spontaneous"].itertuples():
        patterns[row.case_id, row.hospital, quarter_of(row.lmp), row.outcome] += 4 >> SOURCES.index(row.source)
    return Counter((*case[1:], pattern) for case, pattern in patterns.items())


def counts_of(cases):
    counts = Counter()
    for group, outcome in zip(cases.groups.itertuples(), cases.attributes["outcome"], strict=True):
        names = [name for place, name in enumerate(cases.sources) if group.captured & 4 >> place]
        counts[group.unit, group.quarter, outcome, sum(4 >> SOURCES.index(name) for name in names)] += group.count
    return counts


def one_row_a_case(spontaneous, solicited, absent):
    wide = NOTIFICATIONS.pivot(index=["case_id", "hospital", "lmp", "outcome"], columns="source", values="label")
    cells = {"spontaneous": spontaneous, "solicited": solicited}
    return wide.astype(object).map(lambda label: cells.get(label, absent))[SOURCES].reset_index()


def counts_by_pattern():
    cases = one_row_a_case(1, 0, 0)
    return cases.groupby([*SOURCES, "hospital", "lmp", "outcome"]).size().reset_index(name="count")


def settings_for(folder, /, **keys):
    """Those of the simulated register, with `keys` in the place of theirs."""
    usual = {"name": "R", "extract": "extract.csv", "columns": COLUMNS, "sources": SOURCES, "strata": ["outcome"]}
    (folder / "register.yaml").write_text(yaml.safe_dump(usual | keys), encoding="utf-8")
    return load_settings(folder / "register.yaml")


def read_few(settings):
    """With every value kept, as a case or two could share none. The rule on rare values has tests of its own."""
    with patch("register.rare_values.FEWEST_CASES", 0):
        return read_extract(settings)


def read_text(folder, text, /, **keys):
    """Read a few lines with the sources a and b, whose first columns are headed id and source."""
    (folder / "extract.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    columns = {"case": "id", "source": "source"} | keys.pop("columns", {})
    return read_few(settings_for(folder, **{"sources": ["a", "b"], "strata": [], "columns": columns} | keys))


def refusal(read, *arguments, **keys):
    with pytest.raises(InputError) as raised:
        read(*arguments, **keys)
    return str(raised.value)


def note_codes(read):
    return [note.code for note in read.notes]
