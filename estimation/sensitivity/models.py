"""EUROCAT's (2006) Table A3, and the cautious interval that its better models imply."""

from collections.abc import Sequence
from dataclasses import replace

from estimation.coded import Coded
from estimation.loglinear.eurocat import choose
from estimation.loglinear.forward import MAX_ORDER, walk
from estimation.loglinear.scoring import ScoredModel, lowest, score_models
from estimation.loglinear.terms import Term, interactions, term_name
from estimation.result import Caveat, Interval
from estimation.sensitivity.figures import figures_of
from estimation.sensitivity.result import NEAR_BEST, Cautious, Figures, ModelKind, ModelRow
from estimation.table import CaptureTable

WHOLE_TABLE_SOURCES = 6
"""Up to this many sources, the path is walked to its end."""
MOST_SOURCES = 10
STEPS_PAST_BEST = 6
"""With more sources, the path ends this many steps after its lowest AIC. Each idle step adds up to 2 to the AIC."""

NO_ESTIMATE = Coded.of("too_sparse")


def model_rows(table: CaptureTable, level: float) -> tuple[tuple[ModelRow, ...], list[Caveat]]:
    """Independence, each pair of sources alone, all terms together, and then the forward path."""
    sources = len(table.sources)
    if not 3 <= sources <= MOST_SOURCES:
        return (), [Caveat.of("models.only_one" if sources < 3 else "models.slow", sources=sources, most=MOST_SOURCES)]
    cut_short = sources > WHOLE_TABLE_SOURCES
    [path] = walk([table], MAX_ORDER, lambda path: not cut_short or _steps_past_best(path.models) < STEPS_PAST_BEST)
    pairs = tuple(interactions(sources, 2))
    listed: list[tuple[ModelKind, str, tuple[Term, ...]]] = [
        ("independence", "independence", ()),
        *(("single", term_name(pair, table.sources), (pair,)) for pair in pairs),
        ("all-pairs", "all two-source terms", pairs),
    ]
    if sources > 3 and not cut_short:
        listed.append(("all-triples", "all two- and three-source terms", tuple(interactions(sources, 3))))
    models = [*score_models(table, [terms for _, _, terms in listed]), *path.models[1:]]
    listed += [("path", "+ " + term_name(model.terms[-1], table.sources), model.terms) for model in path.models[1:]]

    # With many sources the procedure has a rule of its own for where to stop.
    [choice] = choose([table])
    rows = []
    for (kind, label, terms), model in zip(listed, models, strict=True):
        row = ModelRow(
            kind, label, tuple(term_name(term, table.sources) for term in terms), Figures(coded_reason=NO_ESTIMATE)
        )
        if model:
            chosen = kind in ("independence", "path") and choice is not None and terms == choice.model.terms
            row = replace(row, figures=figures_of(model.missed(level), table), deviance=model.deviance, df=model.df)
            row = replace(row, aic=model.score("aic"), bic=model.score("bic-draper"), chosen=chosen)
        rows.append(row)
    return _marked_near_best(rows), [
        Caveat.of("models.cut_short", sources=sources, steps=STEPS_PAST_BEST)
    ] if cut_short else []


def cautious_interval(rows: Sequence[ModelRow], table: CaptureTable) -> Cautious | None:
    """From the lowest to the highest limit of the models near the best."""
    # A model can stand both on the path and among the others.
    near = {frozenset(row.terms): row.figures.missed for row in rows if row.near_best}.values()
    chosen = next((row for row in rows if row.chosen), None)
    if chosen is None:
        return None
    estimates = [missed.estimate for missed in near if missed.estimate is not None]
    lower = min(missed.lower for missed in near if missed.lower is not None)
    upper = max(missed.upper for missed in near if missed.upper is not None)
    outermost = Interval(chosen.figures.missed.estimate, lower, upper)
    return Cautious(len(near), min(estimates), max(estimates), figures_of(outermost, table))


def _steps_past_best(path: Sequence[ScoredModel]) -> int:
    return len(path[-1].terms) - len(lowest(path, "aic").terms)


def _marked_near_best(rows: Sequence[ModelRow]) -> tuple[ModelRow, ...]:
    """Near by either criterion, which is the reading that gives the report's range of 190 to 315."""
    least_aic = min((row.aic for row in rows if row.aic is not None), default=0.0)
    least_bic = min((row.bic for row in rows if row.bic is not None), default=0.0)
    return tuple(
        row
        if row.aic is None or row.bic is None
        else replace(row, near_best=row.chosen or min(row.aic - least_aic, row.bic - least_bic) <= NEAR_BEST)
        for row in rows
    )
