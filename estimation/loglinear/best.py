"""The best hierarchical log-linear model by an information criterion."""

from collections.abc import Sequence
from dataclasses import replace

from estimation.coded import Coded
from estimation.loglinear import exhaustive, stepwise
from estimation.loglinear.reporting import report_search
from estimation.loglinear.scoring import CRITERION_NAMES, Choice
from estimation.options import Options
from estimation.result import Fit
from estimation.table import CaptureTable


def estimate(table: CaptureTable, options: Options) -> Fit:
    sources = len(table.sources)
    criterion, max_order = options.criterion or "bic", min(options.max_order or sources, sources - 1)
    listed = sources <= exhaustive.MAX_LISTED_SOURCES
    choose = exhaustive.choose if listed else stepwise.choose

    def search(tables: Sequence[CaptureTable]) -> list[Choice | None]:
        return [_in_column_order(choose(each, criterion, max_order)) for each in tables]

    limited = max_order < sources - 1
    description = Coded.of(
        ("best.all" if not limited else "best.all_up_to" if max_order > 1 else "best.all_independent")
        if listed
        else (
            "best.stepwise" if not limited else "best.stepwise_up_to" if max_order > 1 else "best.stepwise_independent"
        ),
        criterion=CRITERION_NAMES[criterion],
        max_order=max_order,
    )
    return report_search(table, search, criterion, options, description).with_details(
        search="all" if listed else "stepwise"
    )


def _in_column_order(choice: Choice | None) -> Choice | None:
    if choice is None:
        return None
    terms = tuple(sorted(choice.model.terms, key=lambda term: (len(term), term)))
    return replace(choice, model=replace(choice.model, terms=terms))
