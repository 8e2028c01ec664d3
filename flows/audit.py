"""The audit of one period."""

from dataclasses import replace
from datetime import date
from pathlib import Path

from prefect import flow, get_run_logger, unmapped
from threadpoolctl import threadpool_limits

from flows import caller
from flows.cluster import local_threads
from register.cases import Cases
from register.faults import withholding_data
from register.notifications import Notifications
from register.period import Period, resolve_period
from register.quality import QualityResult
from register.results import Results
from register.runs import Run
from register.runs.manifest import Inputs, cases_digest, inputs_of
from register.runs.publishing import manifest_of, unchanged_run
from register.settings import Settings, load_settings
from register.settling import ATTENDED_SECONDS
from register.strata import cases_of_period, model_table
from register.summary import summarise
from reports.look import Look, load_look
from reports.publication import confirm_run
from reports.terminal.audit import audit_text
from tasks.describe import describe
from tasks.estimate import assess_sensitivity, compare, estimate, model_units
from tasks.ingest import ingest
from tasks.publish import publish, show_in_ui
from tasks.render import render, render_units
from tasks.step import sealed
from tasks.stratify import count_cases, stratify
from tasks.validate import validate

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
) -> Path:
    """Audit one period of a register and return the folder of the published run."""
    settings = load_settings(settings_file, extract, out)
    chosen, look = resolve_period(period, settings, date.today()), load_look(settings)
    settle_seconds = settings.schedule.settle_seconds if unattended else ATTENDED_SECONDS
    notifications = ingest(*sealed(settings, settle_seconds, caller.read_ahead.get()))

    inputs = inputs_of(notifications.files, settings, look.digest)
    run = None if force else unchanged_run(settings.path(settings.output), chosen.name, inputs)
    if run:
        _announce(
            "Nothing has changed since the last audit of this period, so its run stands (--force makes a new one)"
        )
        confirm_run(settings, look)
    else:
        # The fits are small, so more threads in the linear algebra only fight the tasks for the cores.
        with threadpool_limits(1):
            run = _new_run(notifications, settings, chosen, look, inputs, force)
    show_summary(run)
    return run.folder


def show_summary(run: Run) -> None:
    show_in_ui("audit-summary", audit_text(run.results(), run.folder))


def _new_run(
    notifications: Notifications, settings: Settings, period: Period, look: Look, inputs: Inputs, force: bool
) -> Run:
    _announce("Checking the extract's quality")
    quality = validate(*sealed(notifications, settings, look))

    _announce("Counting cases")
    all_cases = count_cases(*sealed(notifications, settings))
    cases = cases_of_period(all_cases, period, settings)
    results = _estimated(all_cases, cases, quality, settings, period)
    results = describe(*sealed(results, notifications, cases, settings))

    _announce("Writing the reports")
    pages = _rendered(results, look)

    _announce("Publishing")
    manifest = manifest_of(results, inputs, settings.seed, cases_digest(cases))
    return publish(*sealed(results, manifest, pages, settings, look, force))


def _estimated(all_cases: Cases, cases: Cases, quality: QualityResult, settings: Settings, period: Period) -> Results:
    options = settings.options
    strata = stratify(*sealed(cases, settings))
    _announce("Estimating the register" + (f" and {len(strata) - 1:,} strata" if len(strata) > 2 else ""))
    estimates = estimate.map(sealed(*strata), unmapped(*sealed(options))).result()

    _announce("Modelling attributes and units, and trying other methods")
    table, uncounted = strata[0].table, model_table(cases, settings, "notified")
    units = model_units.submit(*sealed(all_cases, period, estimates[0], settings))
    sensitivity = assess_sensitivity.submit(*sealed(strata, estimates, options))
    procedure = options.for_method("eurocat")
    eurocat = compare.submit(*sealed(table, procedure)) if options.method != "eurocat" else None
    with_solicited = compare.submit(*sealed(uncounted, options)) if uncounted != table else None

    unit_results, unit_model = units.result()
    return replace(
        summarise(cases, strata, estimates, quality, settings, period),
        units=unit_results,
        unit_model=unit_model,
        sensitivity=sensitivity.result(),
        eurocat=eurocat.result() if eurocat else None,
        with_solicited=with_solicited.result() if with_solicited else None,
    )


def _rendered(results: Results, look: Look) -> dict[str, bytes]:
    positions = range(len(results.units))
    batches = [positions[start : start + _UNITS_PER_TASK] for start in positions[::_UNITS_PER_TASK]]
    futures = [render.submit(*sealed(results, look))]
    futures += [render_units.submit(*sealed(results, look, batch)) for batch in batches]
    return {name: page for future in futures for name, page in future.result().items()}


def _announce(message: str) -> None:
    get_run_logger().info(message)
    caller.listener.get()(message)
