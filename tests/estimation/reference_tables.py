"""Tables to test on: the published ones, the R packages', and ones written by hand or drawn at random."""

from dataclasses import astuple
from pathlib import Path
from string import ascii_lowercase

import numpy as np
import pandas as pd
from hypothesis import strategies as st

from estimation.methods import estimate_table
from estimation.options import Options
from estimation.table import CaptureTable, pattern_numbers, patterns
from reports.sentences import worded

PUBLISHED = Path(__file__).parents[2] / "examples" / "published"


def table_of(rows):
    sources = rows.select_dtypes("number").columns.drop("count")
    return CaptureTable.tally(sources, pattern_numbers(rows[sources]), rows["count"])


def published(name):
    return table_of(pd.read_csv(PUBLISHED / f"{name}.csv"))


def reference(request, name):
    """A published table, or one of the R packages', which skips the test where those are absent."""
    if (PUBLISHED / f"{name}.csv").exists():
        return published(name)
    return table_of(pd.read_csv(request.getfixturevalue("peers") / f"{name}.csv"))


def cases(sources, other=0, **counts):
    """cases("abc", a=5, ab=2) has five cases in a alone and two in a and b. `other` were found without a capture."""
    rows = [[source in pattern for source in sources] for pattern in ("", *counts)]
    return CaptureTable.tally(sources, pattern_numbers(rows), [other, *counts.values()])


def expected_table(total, chances, **odds_ratios):
    """The mean counts, rounded, of sources a, b, … that are independent but for odds ratios such as ab=3."""
    captured = patterns(len(chances))
    weights = np.where(captured, chances, 1 - np.array(chances)).prod(axis=1)
    for term, ratio in odds_ratios.items():
        weights *= ratio ** captured[:, [ascii_lowercase.index(source) for source in term]].prod(axis=1)
    counts = np.round(total * weights / weights.sum()).astype(int)
    return CaptureTable(tuple(ascii_lowercase[: len(chances)]), (0, *counts[1:].tolist()))


@st.composite
def tables(draw, least_sources=2, most_sources=5):
    """Tables from dense to mostly empty."""
    sources = draw(st.integers(least_sources, most_sources))
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    counts = random.poisson(random.gamma(1, draw(st.sampled_from([0.7, 3, 30, 3000])), 2**sources))
    return CaptureTable(tuple(ascii_lowercase[:sources]), tuple(counts.tolist()))


def run(table, method, **options):
    return worded(estimate_table(table, Options(method=method, **options)))


def missed(estimate):
    """Total − modelled, with its limits, as the papers print it. It needs a table with no other cases found."""
    assert estimate.found == estimate.modelled
    return astuple(estimate.missing)


def captured_only(table):
    return CaptureTable(table.sources, (0, *table.counts[1:]))


def rounded(values):
    return tuple(round(value) for value in values)


def codes(estimate):
    return [warning.code for warning in estimate.warnings]
