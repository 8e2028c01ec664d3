"""The total with the doubtful pairs joined and apart, and under stated rates of missed links and false diagnoses."""

from dataclasses import dataclass, replace
from functools import cache
from typing import cast

from estimation.coded import Coded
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

    def scenario(supposed: Coded, table: CaptureTable) -> Scenario:
        fit = estimate(table)
        kind, rate = cast(ScenarioKind, supposed.code), supposed.values.get("rate")
        return Scenario(
            kind, rate, "", fit.status, None, fit.found, fit.total, fit.completeness, supposed, fit.coded_reason
        )

    linked = tables.as_linked
    scenarios = [
        scenario(Coded.of("as_linked"), linked),
        scenario(Coded.of("all_joined"), tables.all_joined),
        scenario(Coded.of("all_apart"), tables.all_apart),
    ]
    for rate in link.missed_links:
        supposed = Coded.of("missed_links", rate=rate)
        scenarios.append(scenario(supposed, with_missed_links_restored(linked, rate)))
    for rate in link.false_diagnoses:
        supposed = Coded.of("false_diagnoses", rate=rate)
        scenarios.append(scenario(supposed, without_false_diagnoses(linked, rate)))
    return LinkageEffect(tables.doubtful_pairs, tuple(scenarios))
