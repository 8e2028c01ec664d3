"""The audit of one period."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from pathlib import Path

from prefect import flow, get_run_logger, unmapped
from threadpoolctl import threadpool_limits

from estimation.sensitivity.self_test import answers_of, warned_of_failure
from flows.caller import Caller
from flows.cluster import local_threads
from intake.summary import summary_of
from intake.waiting import ATTENDED_SECONDS
from register.cases import Cases
from register.faults import withholding_data
from register.notifications import Notifications
from register.period import Period, resolve_period
from register.population import with_population_sums
from register.quality import QualityResult
from register.settings import Settings, load_settings
from register.strata import cases_of_period, model_table
from reports.house_style import HouseStyle, load_house_style
from reports.overviews import audit_overview
from reports.publication import confirm_run
from results.checked import refuse_unknown_samples, with_samples
from results.labels import with_labels
from results.lateness import with_timeliness
from results.result import Results
from results.summary import summarise
from results.timeliness.result import Timeliness
from results.units.pooled import with_pooled
from runs.context import new_stamp
from runs.manifest import Inputs, cases_digest, inputs_of
from runs.publishing import manifest_of, unchanged_run
from runs.stored import Run
from tasks import audit as steps
from tasks.step import sealed

Announce = Callable[[str], None]

_UNITS_PER_TASK = 50


@flow(name="audit", task_runner=local_threads(), persist_result=False)
@withholding_data
def audit(
    settings_file: Path,
    period: str | None = None,
    extract: Path | None = None,
    out: Path | None = None,
    force: bool = False,
    unattended: bool = False,
    caller: Caller | None = None,
) -> Path:
    """Audit one period of a register and return the folder of the published run.

    A command reads the extract while Prefect starts, and a rerun reads it once for all its periods. Both bring it
    along as `caller`.
    """
    caller = caller or Caller()

    def announce(message: str) -> None:
        get_run_logger().info(message)
        caller.listener(message)

    settings = load_settings(settings_file, extract, out)
    chosen, house_style = resolve_period(period, settings, date.today()), load_house_style(settings)
    for warning in house_style.warnings:
        announce(warning)
    settle_seconds = settings.schedule.settle_seconds if unattended else ATTENDED_SECONDS
    notifications = steps.ingest(*sealed(settings, settle_seconds, caller.notifications))

    inputs = inputs_of(notifications.files, settings, house_style.digest)
    run = None if force else unchanged_run(settings.path(settings.output), chosen.name, inputs)
    if run:
        announce("Nothing has changed since the last audit of this period, so its run stands (--force makes a new one)")
        confirm_run(settings, house_style)
    else:
        # The fits are small, so more threads in the linear algebra only fight the tasks for the cores.
        with threadpool_limits(1):
            run = _new_run(notifications, settings, chosen, house_style, inputs, force, unattended, announce)
    show_summary(run)
    return run.folder


def show_summary(run: Run) -> None:
    steps.show_in_ui("audit-summary", audit_overview(run.results(), run.folder))


def _new_run(
    notifications: Notifications,
    settings: Settings,
    period: Period,
    house_style: HouseStyle,
    inputs: Inputs,
    force: bool,
    unattended: bool,
    announce: Announce,
) -> Run:
    announce("Checking the extract's quality")
    review, mended, counting = steps.review_labels(*sealed(notifications, settings))
    quality = steps.validate(*sealed(notifications, settings, house_style, review))

    announce("Counting cases")
    all_cases = steps.count_cases(*sealed(mended, counting))
    as_labelled = steps.count_cases(*sealed(notifications, settings)) if review.changes_counts else all_cases
    cases = cases_of_period(all_cases, period, settings)
    refuse_unknown_samples(all_cases, counting)
    tally = steps.count_notifications(*sealed(notifications, counting, period))
    timeliness = steps.time_arrivals(*sealed(notifications, cases, settings, period, review))
    if unattended:
        steps.compare_with_published(*sealed(cases, tally, period, settings))
    linked = notifications.doubtful_pairs is not None
    read = summary_of(notifications, settings)
    links = steps.count_links(*sealed(mended, counting, period)) if linked else None

    # From here on there are only counts.
    results = _estimated(all_cases, cases, quality, timeliness, counting, period, announce)
    linkage = steps.assess_linkage(*sealed(links, counting)) if links else None
    labels = steps.assess_labels(*sealed(review, as_labelled.during(period), settings))
    results = with_labels(replace(results, tally=tally, linkage=linkage, read=read), labels)
    results = with_timeliness(results, timeliness, settings.report.small_count)
    results = steps.expect_cases(*sealed(results, all_cases, notifications.population, settings))
    results = steps.describe(*sealed(results, cases, with_population_sums(counting, notifications.population)))

    announce("Writing the reports")
    pages = _rendered(results, house_style)

    announce("Publishing")
    manifest = manifest_of(results, inputs, settings.seed, cases_digest(cases), unattended)
    return steps.publish(*sealed(results, manifest, pages, settings, house_style, force))


def _estimated(
    all_cases: Cases,
    cases: Cases,
    quality: QualityResult,
    timeliness: Timeliness | None,
    settings: Settings,
    period: Period,
    announce: Announce,
) -> Results:
    options = settings.options
    strata = steps.stratify(*sealed(cases, settings))
    announce("Estimating the register" + (f" and {len(strata) - 1:,} strata" if len(strata) > 2 else ""))
    estimates = steps.estimate.map(sealed(*strata), unmapped(*sealed(options))).result()

    joined = with_samples(estimates, period, settings)

    announce("Modelling attributes and units, and trying other methods")
    table, uncounted = strata[0].table, model_table(cases, settings, "notified")
    units = steps.model_units.submit(*sealed(all_cases, period, joined[0], settings, timeliness))
    sensitivity = steps.assess_sensitivity.submit(*sealed(strata, estimates, options))
    procedure = options.for_method("eurocat")
    eurocat = steps.compare.submit(*sealed(table, procedure)) if options.method != "eurocat" else None
    with_solicited = steps.compare.submit(*sealed(uncounted, options)) if uncounted != table else None

    unit_results, unit_model = units.result()
    joined = with_pooled(joined, strata, unit_model, settings)
    joined[0] = warned_of_failure(joined[0], table, answers_of(sensitivity.result()))
    return replace(
        summarise(cases, strata, joined, quality, settings, period, new_stamp()),
        units=unit_results,
        unit_model=unit_model,
        sensitivity=sensitivity.result(),
        eurocat=eurocat.result() if eurocat else None,
        with_solicited=with_solicited.result() if with_solicited else None,
    )


def _rendered(results: Results, house_style: HouseStyle) -> dict[str, bytes]:
    positions = range(len(results.units))
    batches = [positions[start : start + _UNITS_PER_TASK] for start in positions[::_UNITS_PER_TASK]]
    futures = [steps.render.submit(*sealed(results, house_style))]
    futures += [steps.render_units.submit(*sealed(results, house_style, batch)) for batch in batches]
    return {name: page for future in futures for name, page in future.result().items()}
