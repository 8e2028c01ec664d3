"""The procedure of the EUROCAT report (2006): forward selection by Wald's z, then the lowest BIC on that path."""

from collections.abc import Sequence
from functools import partial

from estimation.coded import Coded
from estimation.loglinear.forward import MAX_ORDER, Path, walk
from estimation.loglinear.reporting import report_search
from estimation.loglinear.scoring import CRITERION_NAMES, Candidate, Choice, fit_candidates, lowest, penalty
from estimation.loglinear.screening import is_screened
from estimation.loglinear.terms import interactions
from estimation.options import Criterion, Options
from estimation.result import Caveat, Fit
from estimation.table import CaptureTable

PATIENCE = 5
"""With many sources, the path is left after this many steps without a better model."""


def estimate(table: CaptureTable, options: Options) -> Fit:
    criterion = options.criterion or "bic-draper"
    search = partial(choose, criterion=criterion, max_order=options.max_order or MAX_ORDER)
    return report_search(table, search, criterion, options, Coded.of("eurocat", criterion=CRITERION_NAMES[criterion]))


def choose(
    tables: Sequence[CaptureTable], criterion: Criterion = "bic-draper", max_order: int = MAX_ORDER
) -> list[Choice | None]:
    """The best model on each table's path, which is followed only as far as a better one could lie.

    The tables must have the same number of sources. None stands for a table on which no model has an estimate.
    """
    floors = dict(zip(tables, _least_deviances(tables, max_order), strict=True))

    def goes_on(path: Path) -> bool:
        best, last = lowest(path.models, criterion), path.models[-1]
        if is_screened(path.table):
            return len(last.terms) - len(best.terms) < PATIENCE
        return floors[path.table] - penalty(criterion, last.modelled) * (last.df - 1) < best.score(criterion)

    return [
        Choice(lowest(path.models, criterion), len(path.models), _limit(path, max_order)) if path.models else None
        for path in walk(tables, max_order, goes_on)
    ]


def _least_deviances(tables: Sequence[CaptureTable], max_order: int) -> list[float]:
    """No model on a path fits better than the one with every term."""
    terms = tuple(interactions(len(tables[0].sources), max_order))
    if is_screened(tables[0]):
        return [0.0] * len(tables)
    return [outcome.deviance or 0.0 for outcome in fit_candidates([Candidate(table, terms) for table in tables])]


def _limit(path: Path, max_order: int) -> Caveat | None:
    if not is_screened(path.table) or max_order == 1:
        return None
    return Caveat.of("search_limited.forward", sources=len(path.table.sources), steps=len(path.models) - 1)
