from datetime import date
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.labels_registers import SOURCES, asking_register
from benchmarks.units_audit import as_read
from register.labels.mending import mended
from register.labels.review import review_labels, shown_wait
from register.settings.load import settings_from
from results.chase import find_overdue

pytestmark = pytest.mark.filterwarnings("error")

DAYS = st.none() | st.integers(-400, 400)
ROW = st.tuples(
    st.integers(0, 8),
    st.sampled_from(SOURCES),
    st.sampled_from(["spontaneous", "solicited"]),
    st.sampled_from(["North", "South", None]),
    DAYS,
    DAYS,
)
SETTINGS = asking_register(0, cases=10).settings


@given(st.lists(ROW, min_size=1, max_size=60), st.none() | st.integers(1, 300), st.booleans())
def test_any_dates_are_reviewed_and_mending_only_takes_captures_away(rows, after_days, labelled):
    extract = pd.DataFrame(rows, columns=["case_id", "source", "label", "hospital", "date", "received"])
    for name in ("date", "received"):
        extract[name] = pd.Timestamp("2025-01-01") + pd.to_timedelta(extract[name].astype(float), "D")
    columns = {role: name for role, name in SETTINGS["columns"].items() if labelled or role != "label"}
    settings = settings_from(SETTINGS | {"columns": columns, "requests": {"after_days": after_days}}, Path("r.yaml"))
    read = as_read(extract, settings)
    after = mended(read, settings, review_labels(read, settings)).rows
    assert (after["label"][read.rows["label"] == "solicited"] == "solicited").all()
    assert after.drop(columns="label").equals(read.rows.drop(columns="label"))
    assert shown_wait(read, settings) != 0
    assert find_overdue(read, settings, None, date(2027, 1, 1)).requests.merge(read.rows, on=["case", "source"]).empty
