"""From a number missed to the figures of one row."""

from estimation.methods import figures
from estimation.result import Interval
from estimation.sensitivity.result import Figures
from estimation.table import CaptureTable


def figures_of(missed: Interval, table: CaptureTable) -> Figures:
    """`missed` is what the table's sources did not capture. As in the headline, no total is below the cases found."""
    total, _, completeness = figures(missed, table.found, table.modelled)
    return Figures(missed, total, completeness)
