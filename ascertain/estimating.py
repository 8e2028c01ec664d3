"""Estimates from one table: the Python `estimate`, which the command of that name calls too."""

import os
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from pathlib import Path

import pandas as pd

from ascertain.estimate_inputs import assumptions_of, names, number_problems, typed_table
from ascertain.estimate_result import Estimates
from estimation.assumptions import Assumptions
from estimation.checked import with_sample
from estimation.errors import InputError
from estimation.indices.result import PER, Indices
from estimation.labels.repeats import warned_of_repeats
from estimation.methods import estimate_table
from estimation.options import Criterion, IntervalKind, MethodName, Options
from estimation.progress import with_progress
from estimation.result import Estimate
from estimation.sample import Sample
from estimation.sensitivity.pairs import two_source_rows, under_odds_ratios
from estimation.sensitivity.result import Sensitivity
from estimation.sensitivity.self_test import answers_inside, answers_of, warned_of_failure
from estimation.table import CaptureTable
from intake.capture_tables import Tables, read_tables
from intake.sheets.problems import Problems
from intake.summary import summary_of_table
from register.file_options import FileOptions
from reports.sentences import worded
from results.target import judge_target

__all__ = ["Estimates", "estimate"]

Names = str | Iterable[str]
TWO_SOURCE_METHODS = ("petersen", "chapman")


def estimate(
    data: pd.DataFrame | str | os.PathLike[str] | None = None,
    method: MethodName = "average",
    *,
    counts: Sequence[int] | None = None,
    sources: Names | None = None,
    by: Names | None = None,
    criterion: Criterion | None = None,
    max_order: int | None = None,
    terms: Names | None = None,
    interval: IntervalKind | None = None,
    replicates: int | None = None,
    level: float = 0.95,
    seed: int = 0,
    min_source: int | None = None,
    odds_ratio: float | None = None,
    assume: Mapping[str, float | Sequence[float]] | None = None,
    population: float | None = None,
    per: int = PER,
    target: float | None = None,
    checked: str | tuple[int, int] | None = None,
    sensitivity: bool = False,
    count_column: str | None = None,
    case_column: Names | None = None,
    ignore_columns: Names | None = None,
    ticked: Names | None = None,
    unticked: Names | None = None,
    empty_is_no: bool = False,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    header_line: int | None = None,
) -> Estimates:
    """Estimate how many cases a set of overlapping sources missed, as `ascertain estimate` does.

    `data` has a 0/1 column for each source and an optional `count` column; without one, each row is a case. For two
    sources, `counts=(both, first_only, second_only)` may stand in its place. Each keyword is the flag of that name.

    Raises InputError for a wrong call or an unreadable table. Counts that cannot support an estimate raise nothing:
    that estimate's status is `not_estimable`, with the reason.
    """
    with Problems() as problems:
        problems.add(*number_problems(population, per, target, header_line))
        assumptions, sample = Assumptions(), None
        with problems.gathered():
            sample = None if checked is None else Sample.read(checked)
        with problems.gathered():
            assumptions = assumptions_of(assume or {}, used=method == "average" or sensitivity)
        with problems.gathered():
            # Any method may be asked what an odds ratio would do, but only those for two sources can assume one.
            Options("petersen", odds_ratio=odds_ratio)
        with problems.gathered():
            options = Options(
                method=method,
                level=level,
                seed=seed,
                min_source=min_source,
                interval=interval,
                criterion=criterion,
                max_order=max_order,
                terms=() if names(terms) == ("none",) else names(terms),
                odds_ratio=odds_ratio if method in TWO_SOURCE_METHODS else None,
                replicates=replicates,
                assumptions=assumptions,
            )

    file_options = FileOptions(None if sheet is None else str(sheet), encoding, delimiter, header_line)
    lists = {"case_column": case_column, "ignore_columns": ignore_columns, "ticked": ticked, "unticked": unticked}
    told = {key: names(value) for key, value in lists.items()} | {"empty_is_no": bool(empty_is_no)}
    read = _read(data, counts, sources, by, count_column, file_options, told)
    tables = [table for _, table in read.tables]
    estimates = tuple(
        estimate_table(table, options, stratum) for stratum, table in with_progress(read.tables, "Strata")
    )
    analysis = _sensitivity(tables, estimates, options, odds_ratio, whole=sensitivity)
    whole = warned_of_repeats(estimates[0], tables[0])
    if analysis and analysis.inside:
        whole = warned_of_failure(whole, tables[0], answers_of(analysis))
    elif method == "average":
        whole = warned_of_failure(whole, tables[0], answers_inside(tables[0], options))
    whole = with_sample(whole, sample, level) if sample else whole
    result = Estimates(
        method=method,
        level=float(level),
        estimates=(whole, *_pooled(estimates[1:], tables[1:], whole, options)),
        seed=int(seed),
        sources=read.sources,
        count_column=read.count,
        warnings=read.notes,
        target=None if target is None else judge_target(whole, float(target), level),
        indices=None if population is None else _prevalence(whole, population, per, level),
        sensitivity=analysis,
        read=summary_of_table(tables[0], read.rows),
    )
    return worded(result)


def _read(
    data: object,
    counts: Sequence[int] | None,
    sources: Names | None,
    by: Names | None,
    count: str | None,
    file_options: FileOptions,
    told: Mapping[str, object],
) -> Tables:
    if (data is None) == (counts is None):
        raise InputError(
            "Give either a table or three counts: the cases in both sources, the first only, the second only."
        )
    if counts is not None:
        if by or count or any(told.values()) or file_options != FileOptions():
            raise InputError("Three counts have no columns. Leave out `by` and the options for reading a file.")
        table = typed_table(counts, names(sources))
        return Tables(table.sources, None, (({}, table),), ())
    if not isinstance(data, pd.DataFrame | str | os.PathLike):
        raise InputError(
            f"The table is a {type(data).__name__}, but must be a pandas DataFrame or the path of a file. "
            "For three counts, write counts=(both, first_only, second_only)."
        )
    table_or_path = data if isinstance(data, pd.DataFrame) else Path(data).expanduser()
    strata = (by,) if isinstance(by, str) else names(by)
    return read_tables(table_or_path, None if sources is None else names(sources), strata, count, file_options, **told)


def _pooled(
    strata: Sequence[Estimate], tables: Sequence[CaptureTable], whole: Estimate, options: Options
) -> list[Estimate]:
    """The strata of each column of `by` are pooled among themselves."""
    pooled = []
    for _, column in groupby(zip(strata, tables, strict=True), key=lambda pair: tuple(pair[0].stratum)):
        from estimation.units.strata import with_pooled_tables

        own, counts = zip(*column, strict=True)
        pooled += with_pooled_tables(own, counts, whole, options)
    return pooled


def _prevalence(whole: Estimate, population: float, per: int, level: float) -> Indices:
    from estimation.indices.rates import prevalence

    if population < whole.found:
        raise InputError(
            f"The population is {population:,.0f}, fewer than the {whole.found:,} cases found. "
            "Give the number itself, not thousands."
        )
    return Indices(prevalence=(prevalence(whole, float(population), int(per), level, "prevalence"),))


def _sensitivity(
    tables: Sequence[CaptureTable],
    estimates: Sequence[Estimate],
    options: Options,
    odds_ratio: float | None,
    whole: bool,
) -> Sensitivity | None:
    """The `whole` analysis, or else only what an odds ratio or a two-source method calls for."""
    if whole:
        from estimation.sensitivity.analysis import analyse

        return analyse(tables, estimates, options, thorough=True, odds_ratio=odds_ratio)
    pooled = options.method in TWO_SOURCE_METHODS and len(tables[0].sources) > 2
    if not pooled and odds_ratio is None:
        return None
    pairs, against_rest = two_source_rows(tables[0], options) if pooled else ((), ())
    supposed = under_odds_ratios(tables[0], options, (1, odds_ratio)) if odds_ratio else ()
    return Sensitivity(pairs=pairs, against_rest=against_rest, under_odds_ratios=supposed)
