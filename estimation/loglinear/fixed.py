"""The log-linear model with exactly the interactions that the user names."""

from estimation.coded import Coded
from estimation.loglinear.reporting import report_terms
from estimation.loglinear.terms import parse_terms
from estimation.options import Options
from estimation.result import Fit
from estimation.table import CaptureTable


def estimate(table: CaptureTable, options: Options) -> Fit:
    terms = parse_terms(options.terms, table.sources)
    description = Coded.of("fixed.terms" if terms else "fixed")
    return report_terms(table, terms, options, description)
