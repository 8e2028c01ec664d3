"""Random registers in random shapes come back as the same cases, from `init` unedited and from `estimate`."""

from collections import Counter
from datetime import date
from itertools import permutations

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from intake.capture_tables import read_tables
from intake.extract import read_extract
from intake.guess.start import start_register
from register.counting import build_cases
from register.file_options import FileOptions
from register.period import quarter_of
from register.settings import load_settings
from tests.exports.shapes import SHAPES, WITH_A_ROW_FOR_EACH_NOTIFICATION, Register, write


def same_patterns(table, register):
    """A shape need not keep the sources' names or their order."""
    found = [(np.flatnonzero(row), count) for row, count in zip(table.patterns, table.counts, strict=True) if count]
    return len(table.sources) == len(register.sources) and any(
        {frozenset(order[place] for place in places): count for places, count in found} == register.patterns()
        for order in permutations(range(len(register.sources)))
    )


def assert_init_reads(register, frame, folder):
    started = start_register(folder / "export.csv", folder / "register.yaml", FileOptions(), None, date(2025, 1, 1))
    assert started.command.startswith("ascertain audit"), [doubt.message for doubt in started.guess.doubts]
    written = load_settings(folder / "register.yaml")
    cases = build_cases(read_extract(written), written)
    assert same_patterns(cases.table(), register), started.guess
    if "hospital" in frame and started.guess.layout != "table":
        found = cases.groups.groupby(["unit", "quarter"], observed=True)["count"].sum().to_dict()
        assert found == Counter((hospital, quarter_of(day)) for _, _, day, hospital in register.cases)


def assert_estimate_reads(register, frame, folder, shape):
    if shape not in WITH_A_ROW_FOR_EACH_NOTIFICATION or "source" not in frame:
        assert same_patterns(read_tables(folder / "export.csv").tables[0][1], register)


@pytest.mark.parametrize("shape", SHAPES)
@settings(max_examples=6)
@example(seed=118966, size=159, sources=5)
@example(seed=2, size=60, sources=2)
@given(seed=st.integers(0, 10**6), size=st.integers(60, 200), sources=st.integers(2, 5))
def test_the_same_cases_come_back(tmp_path_factory, shape, seed, size, sources):
    folder, register = tmp_path_factory.mktemp("shape"), Register.simulate(seed, size, sources)
    frame = write(register, shape, folder / "export.csv")
    assert_init_reads(register, frame, folder)
    assert_estimate_reads(register, frame, folder, shape)
