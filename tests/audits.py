"""An audit's results from its plain functions, for tests that need them without Prefect."""

from dataclasses import replace
from datetime import date

from estimation.methods import estimate_table
from estimation.sensitivity.analysis import analyse
from expectations.validation import check_quality
from register.context import with_context
from register.counting import build_cases
from register.extract.read import read_extract
from register.period import resolve_period
from register.runs.manifest import cases_digest, inputs_of
from register.runs.publishing import manifest_of
from register.settings import load_settings
from register.strata import build_strata, cases_of_period, model_table
from register.summary import summarise
from register.units.feedback import unit_feedback
from reports.look import load_look
from reports.publication import publish_run


def results_of(settings_file, period="all", sensitivity=True):
    settings = load_settings(settings_file)
    period, options = resolve_period(period, settings, date.today()), settings.options
    notifications = read_extract(settings)
    all_cases = build_cases(notifications, settings)
    cases = cases_of_period(all_cases, period, settings)
    strata = build_strata(cases, settings)
    estimates = [estimate_table(stratum.table, options, stratum.values) for stratum in strata]
    units, unit_model = unit_feedback(all_cases, period, estimates[0], settings)
    table, uncounted = strata[0].table, model_table(cases, settings, "notified")
    results = replace(
        summarise(cases, strata, estimates, check_quality(notifications, settings), settings, period),
        units=units,
        unit_model=unit_model,
        sensitivity=analyse([stratum.table for stratum in strata], estimates, options) if sensitivity else None,
        eurocat=estimate_table(table, options.for_method("eurocat")) if options.method != "eurocat" else None,
        with_solicited=estimate_table(uncounted, options) if uncounted != table else None,
    )
    return with_context(results, notifications, cases, settings)


def published(settings_file, period="all", pages=None, force=False):
    """Publish a run with these pages."""
    settings = load_settings(settings_file)
    results, look = results_of(settings_file, period, sensitivity=False), load_look(settings)
    notifications = read_extract(settings)
    cases = cases_digest(build_cases(notifications, settings).during(results.period))
    manifest = manifest_of(results, inputs_of(notifications.files, settings, look.digest), settings.seed, cases)
    return publish_run(results, manifest, pages or {"index.html": b"page"}, settings, look, force)
