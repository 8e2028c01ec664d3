"""Tables for the tests of the average."""

from benchmarks.coverage_trials import PUBLISHED, read_counts
from estimation.assumptions import Assumptions
from estimation.methods import estimate_table
from estimation.options import Options
from estimation.table import CaptureTable
from reports.sentences import worded

ANOPHTHALMIA = read_counts(PUBLISHED / "anophthalmia.csv")


def table_of(*counts):
    """The counts of every pattern but the empty one, in binary order."""
    return CaptureTable(tuple("abcdefghijklmno"[: len(counts).bit_length()]), (0, *(int(count) for count in counts)))


def averaged(table, level=0.95, **assumptions):
    return worded(estimate_table(table, Options(level=level, min_source=0, assumptions=Assumptions(**assumptions))))


def codes(estimate):
    return [warning.code for warning in estimate.warnings]
