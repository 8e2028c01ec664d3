"""The total with the doubtful pairs joined and apart, and under stated rates of missed links and false diagnoses."""

from dataclasses import dataclass, replace
from functools import cache

from estimation.linkage_errors import with_missed_links_restored, without_false_diagnoses
from estimation.methods import estimate_table
from estimation.result import Estimate
from estimation.table import CaptureTable
from register.counting import build_cases
from register.notifications import Notifications
from register.period import Period
from register.settings import Settings
from register.settings.link import Link
from register.strata import model_table
from results.result import LinkageEffect, Scenario, ScenarioKind


@dataclass(frozen=True)
class LinkedTables:
    """The period's cases as they were linked, and with every doubtful pair decided one way or the other."""

    doubtful_pairs: int
    as_linked: CaptureTable
    all_joined: CaptureTable
    all_apart: CaptureTable


def linked_tables(notifications: Notifications, settings: Settings, period: Period) -> LinkedTables:
    def table_by(column: str) -> CaptureTable:
        rows = notifications.rows.assign(case=notifications.rows[column])
        return model_table(build_cases(replace(notifications, rows=rows), settings).during(period), settings)

    return LinkedTables(notifications.doubtful_pairs or 0, *map(table_by, ("case", "case_joined", "case_apart")))


def linkage_effect(tables: LinkedTables, settings: Settings) -> LinkageEffect:
    """Estimate the whole register again under each supposition, by the audit's own method."""
    link = settings.link or Link()

    @cache
    def estimate(table: CaptureTable) -> Estimate:
        return estimate_table(table, settings.options)

    def scenario(kind: ScenarioKind, description: str, table: CaptureTable, rate: float | None = None) -> Scenario:
        fit = estimate(table)
        return Scenario(kind, rate, description, fit.status, fit.reason, fit.found, fit.total, fit.completeness)

    linked = tables.as_linked
    scenarios = [
        scenario("as_linked", "As linked", linked),
        scenario("all_joined", "Doubtful pairs all joined", tables.all_joined),
        scenario("all_apart", "Doubtful pairs all apart", tables.all_apart),
    ]
    for rate in link.missed_links:
        words = f"If {100 * rate:g}% of true links were missed"
        scenarios.append(scenario("missed_links", words, with_missed_links_restored(linked, rate), rate))
    for rate in link.false_diagnoses:
        words = f"If {100 * rate:g}% of cases with one source are false diagnoses"
        scenarios.append(scenario("false_diagnoses", words, without_false_diagnoses(linked, rate), rate))
    return LinkageEffect(tables.doubtful_pairs, tuple(scenarios))
