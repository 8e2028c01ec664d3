"""Estimates from one table: the Python `estimate`, which the command of that name calls too."""

import os
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any, cast, get_args

import pandas as pd

from ascertain.estimate_inputs import assumptions_of, method_problems, names, number_problems, typed_table
from ascertain.estimate_result import Estimates
from estimation.assumptions import Assumptions
from estimation.checked import with_sample
from estimation.errors import InputError
from estimation.indices.result import PER, Indices
from estimation.labels.repeats import warned_of_repeats
from estimation.methods import estimate_table
from estimation.one_list import estimate_list
from estimation.options import AnyMethod, Criterion, IntervalKind, MethodName, OneListMethod, Options
from estimation.progress import with_progress
from estimation.result import Estimate
from estimation.sample import Sample
from estimation.sensitivity.pairs import two_source_rows, under_odds_ratios
from estimation.sensitivity.result import Sensitivity
from estimation.sensitivity.self_test import answers_inside, answers_of, warned_of_failure
from estimation.table import CaptureTable
from intake.capture_tables import Lists, Tables, read_lists, read_tables
from intake.shapes.unaided import Given
from intake.sheets.problems import Problems
from intake.summary import Read, summary_of_table
from register.file_options import FileOptions
from reports.sentences import worded
from results.target import judge_target

__all__ = ["Estimates", "estimate"]

Names = str | Iterable[str]
TWO_SOURCE_METHODS = ("petersen", "chapman")


def estimate(
    data: pd.DataFrame | str | os.PathLike[str] | None = None,
    method: AnyMethod | None = None,
    *,
    counts: Sequence[int] | None = None,
    sources: Names | None = None,
    by: Names | None = None,
    times: str | None = None,
    adjust: Names | None = None,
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
    The method is `average` unless another is named, or `chao` for one list, whose column `times` names.

    Raises InputError for a wrong call or an unreadable table. Counts that cannot support an estimate raise nothing:
    that estimate's status is `not_estimable`, with the reason.
    """
    if method is None:
        method = "average" if times is None else "chao"
    of_sources = method in get_args(MethodName)
    choices = {"min_source": min_source, "interval": interval, "criterion": criterion, "max_order": max_order}
    lists = {"case_column": case_column, "ignore_columns": ignore_columns, "ticked": ticked, "unticked": unticked}
    told: dict[str, Any] = {key: names(value) for key, value in lists.items()} | {"empty_is_no": bool(empty_is_no)}
    given = (
        choices
        | {"counts": counts, "sources": sources, "terms": terms, "replicates": replicates, "odds_ratio": odds_ratio}
        | {"checked": checked, "target": target, "sensitivity": sensitivity or None}
        | {key: value for key, value in told.items() if value and key != "ignore_columns"}
    )
    with Problems() as problems:
        problems.add(*method_problems(method, times, names(adjust), given))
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
            own: dict[str, Any] = choices | {
                "method": method,
                "terms": () if names(terms) == ("none",) else names(terms),
                "odds_ratio": odds_ratio if method in TWO_SOURCE_METHODS else None,
                "replicates": replicates,
            }
            options = Options(level=level, seed=seed, assumptions=assumptions, **own if of_sources else {})

    file_options = FileOptions(None if sheet is None else str(sheet), encoding, delimiter, header_line)
    table = _table_or_path(data, counts)
    strata = (by,) if isinstance(by, str) else names(by)
    read: Tables | Lists
    analysis = None
    if times is not None and table is not None:
        read = read_lists(table, str(times), names(adjust), Given(None, strata, count_column, **told), file_options)
        for_list = cast(OneListMethod, method)
        estimates = [estimate_list(cases, for_list, level, stratum) for stratum, cases in read.lists]
        summary = Read(read.rows, estimates[0].found, {})
    else:
        read = _read(table, counts, sources, strata, count_column, file_options, told)
        summary = summary_of_table(read.tables[0][1], read.rows)
        if method == "jolly-seber":
            estimates = _of_occasions(read, level)
        else:
            estimates, analysis = _of_sources(read, options, odds_ratio, sensitivity, sample)
    whole = estimates[0]
    result = Estimates(
        method=method,
        level=float(level),
        estimates=tuple(estimates),
        seed=int(seed),
        sources=read.sources if isinstance(read, Tables) else (),
        count_column=read.count,
        warnings=read.notes,
        target=None if target is None else judge_target(whole, float(target), level),
        indices=None if population is None else _prevalence(whole, population, per, level),
        sensitivity=analysis,
        read=summary,
        times_column=read.times if isinstance(read, Lists) else None,
    )
    return worded(result)


def _of_sources(
    read: Tables, options: Options, odds_ratio: float | None, sensitivity: bool, sample: Sample | None
) -> tuple[list[Estimate], Sensitivity | None]:
    tables = [table for _, table in read.tables]
    estimates = tuple(
        estimate_table(table, options, stratum) for stratum, table in with_progress(read.tables, "Strata")
    )
    analysis = _sensitivity(tables, estimates, options, odds_ratio, whole=sensitivity)
    whole = warned_of_repeats(estimates[0], tables[0])
    if analysis and analysis.inside:
        whole = warned_of_failure(whole, tables[0], answers_of(analysis))
    elif options.method == "average":
        whole = warned_of_failure(whole, tables[0], answers_inside(tables[0], options))
    whole = with_sample(whole, sample, options.level) if sample else whole
    return [whole, *_pooled(estimates[1:], tables[1:], whole, options)], analysis


def _of_occasions(read: Tables, level: float) -> list[Estimate]:
    from estimation.open_population import jolly_seber

    return [estimate for stratum, table in read.tables for estimate in jolly_seber(table, level, stratum)]


def _table_or_path(data: object, counts: Sequence[int] | None) -> pd.DataFrame | Path | None:
    """None where three counts stand in its place."""
    if (data is None) == (counts is None):
        raise InputError(
            "Give either a table or three counts: the cases in both sources, the first only, the second only."
        )
    if data is None or isinstance(data, pd.DataFrame):
        return data
    if not isinstance(data, str | os.PathLike):
        raise InputError(
            f"The table is a {type(data).__name__}, but must be a pandas DataFrame or the path of a file. "
            "For three counts, write counts=(both, first_only, second_only)."
        )
    return Path(data).expanduser()


def _read(
    data: pd.DataFrame | Path | None,
    counts: Sequence[int] | None,
    sources: Names | None,
    by: Sequence[str],
    count: str | None,
    file_options: FileOptions,
    told: Mapping[str, object],
) -> Tables:
    if data is not None:
        return read_tables(data, None if sources is None else names(sources), by, count, file_options, **told)
    if by or count or any(told.values()) or file_options != FileOptions():
        raise InputError("Three counts have no columns. Leave out `by` and the options for reading a file.")
    table = typed_table(() if counts is None else counts, names(sources))
    return Tables(table.sources, None, (({}, table),), ())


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
