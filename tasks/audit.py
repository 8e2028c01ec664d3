"""The steps of an audit, in order. Those after the counting take counts only, so they may run on other machines."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from prefect.artifacts import create_markdown_artifact

from estimation.errors import InputError, Unavailable
from estimation.methods import estimate_table
from estimation.options import Options
from estimation.result import Estimate
from estimation.sensitivity.analysis import analyse
from estimation.sensitivity.result import Sensitivity
from estimation.table import CaptureTable
from intake.files import extract_files
from intake.waiting import read_settled
from register.cases import Cases
from register.counting import build_cases
from register.labels import mending, review
from register.labels.result import LabelReview
from register.notifications import Notifications
from register.period import Period
from register.population import PopulationTable
from register.quality import QualityError, QualityResult
from register.settings import Settings
from register.strata import Stratum, build_strata, model_table
from reports.disclosure.history import reported_in, with_told
from reports.house_style import HouseStyle
from reports.pages import register_pages, unit_pages
from reports.publication import publish_blocked, publish_run
from reports.sentences import worded
from results.checked import with_unit_samples
from results.expected import with_expected_cases
from results.indices import quoted_indices
from results.labels import label_figures
from results.linkage import LinkedTables, linkage_effect, linked_tables
from results.result import Labels, LinkageEffect, Results
from results.tally import Tally, tally
from results.timeliness.measuring import measure_timeliness
from results.timeliness.result import Timeliness
from results.units.feedback import unit_feedback
from results.units.result import UnitModel, UnitResult
from runs.context import with_history
from runs.losses import hold_large_loss
from runs.manifest import Manifest
from runs.stored import Run, list_runs
from tasks.step import step

_Values = tuple[tuple[str, str], ...]


@step
def ingest(settings: Settings, settle_seconds: float, already_read: Notifications | None = None) -> Notifications:
    """What the reader says of a file can quote it, so Prefect is told only how many problems there are."""
    if already_read:
        return already_read
    # A file that is missing is still named, as the settings do.
    extract_files(settings)
    try:
        return read_settled(settings, settle_seconds)
    except Unavailable:
        raise
    except InputError as error:
        problems = sum(not problem.startswith(" ") for problem in error.problems)
    raise InputError(
        f"The extract cannot be read. Problems: {problems:,}. `ascertain check {settings.file}` names them."
    )


@step
def review_labels(notifications: Notifications, settings: Settings) -> tuple[LabelReview, Notifications, Settings]:
    """The review, and the notifications and settings to count by: as given, unless it doubts a label or a source."""
    found = review.review_labels(notifications, settings)
    return (
        found,
        mending.mended(notifications, settings, found),
        mending.with_repeating_as_supplementary(settings, found),
    )


@step
def validate(
    notifications: Notifications, settings: Settings, house_style: HouseStyle, labels: LabelReview
) -> QualityResult:
    """An extract that fails leaves a quality report and stops the flow."""
    # Great Expectations takes seconds to import, which an audit of unchanged input need not spend.
    from expectations.validation import check_quality

    quality = check_quality(notifications, settings, labels)
    if not quality.passed:
        raise QualityError(quality, publish_blocked(quality, settings, house_style))
    return quality


@step
def count_cases(notifications: Notifications, settings: Settings) -> Cases:
    return build_cases(notifications, settings)


@step
def count_notifications(notifications: Notifications, settings: Settings, period: Period) -> Tally:
    return tally(notifications, settings, period)


@step
def time_arrivals(
    notifications: Notifications, cases: Cases, settings: Settings, period: Period, labels: LabelReview
) -> Timeliness | None:
    return measure_timeliness(notifications, cases.found, period, settings, labels)


@step
def compare_with_published(cases: Cases, tally: Tally, period: Period, settings: Settings) -> None:
    hold_large_loss(cases, tally, period, settings)


@step
def count_links(notifications: Notifications, settings: Settings, period: Period) -> LinkedTables:
    return linked_tables(notifications, settings, period)


@step
def stratify(cases: Cases, settings: Settings) -> list[Stratum]:
    return build_strata(cases, settings)


@lru_cache(maxsize=256)
def _estimate(table: CaptureTable, values: _Values, options: Options) -> Estimate:
    """The same counts and options give the same figures, so a process that stays up fits them only once."""
    return estimate_table(table, options, dict(values))


@step
def estimate(stratum: Stratum, options: Options) -> Estimate:
    return _estimate(stratum.table, tuple(stratum.values.items()), options)


@step
def compare(table: CaptureTable, options: Options) -> Estimate:
    """The whole register counted or modelled in another way, to stand beside the headline."""
    return _estimate(table, (), options)


@dataclass(frozen=True)
class _Estimated:
    """The estimates follow from the rest, and so need no place in the key of a cache."""

    tables: tuple[CaptureTable, ...]
    values: tuple[_Values, ...]
    options: Options
    estimates: Sequence[Estimate] = field(compare=False)


@lru_cache(maxsize=8)
def _sensitivity(strata: _Estimated) -> Sensitivity:
    return analyse(strata.tables, strata.estimates, strata.options)


@step
def assess_sensitivity(strata: Sequence[Stratum], estimates: Sequence[Estimate], options: Options) -> Sensitivity:
    tables, values = zip(*((stratum.table, tuple(stratum.values.items())) for stratum in strata), strict=True)
    return _sensitivity(_Estimated(tables, values, options, estimates))


@step
def model_units(
    all_cases: Cases, period: Period, whole: Estimate, settings: Settings, timeliness: Timeliness | None
) -> tuple[tuple[UnitResult, ...], UnitModel | None]:
    units, model = unit_feedback(all_cases, period, whole, settings, timeliness)
    return with_unit_samples(units, model, whole, period, settings)


@step
def assess_labels(labels: LabelReview, as_labelled: Cases, settings: Settings) -> Labels:
    return label_figures(labels, model_table(as_labelled, settings), settings.options)


@step
def assess_linkage(tables: LinkedTables, settings: Settings) -> LinkageEffect:
    return linkage_effect(tables, settings)


@step
def expect_cases(results: Results, all_cases: Cases, population: PopulationTable | None, settings: Settings) -> Results:
    return with_expected_cases(results, all_cases, population, settings)


@step
def describe(results: Results, cases: Cases, settings: Settings) -> Results:
    """Add the indices and the earlier runs, and put all codes in words. It reads runs, so it stays on this machine."""
    indices = quoted_indices(cases, results.estimates, settings, results.period)
    earlier = reported_in(list_runs(settings.path(settings.output))) if results.units else []
    results = with_told(replace(results, indices=indices), earlier, settings.report.small_count)
    return worded(with_history(results, settings))


@step
def render(results: Results, house_style: HouseStyle) -> dict[str, bytes]:
    return register_pages(results, house_style)


@step
def render_units(results: Results, house_style: HouseStyle, positions: Sequence[int]) -> dict[str, bytes]:
    return unit_pages(results, house_style, positions)


@step
def publish(
    results: Results,
    manifest: Manifest,
    pages: Mapping[str, bytes],
    settings: Settings,
    house_style: HouseStyle,
    force: bool,
) -> Run:
    return publish_run(results, manifest, pages, settings, house_style, force)


def show_in_ui(key: str, text: str) -> None:
    # As a block of code, so that the register's own names are never read as Markdown.
    create_markdown_artifact(textwrap.indent(text, "    "), key=key)
