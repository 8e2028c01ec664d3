"""The total with the doubtful pairs joined and apart, and under stated rates of missed links and false diagnoses."""

from dataclasses import replace
from functools import cache

import numpy as np

from estimation.methods import estimate_table
from estimation.result import Estimate
from estimation.table import CaptureTable
from register.counting import build_cases
from register.linkage.result import LinkageEffect, Scenario, ScenarioKind
from register.notifications import Notifications
from register.period import Period
from register.settings import Settings
from register.settings.link import Link
from register.strata import model_table

__all__ = ["LinkageEffect", "linkage_effect"]


def linkage_effect(notifications: Notifications, settings: Settings, period: Period) -> LinkageEffect:
    """Estimate the whole register again under each supposition, by the audit's own method."""
    link = settings.link or Link()

    def table_by(column: str) -> CaptureTable:
        rows = notifications.rows.assign(case=notifications.rows[column])
        return model_table(build_cases(replace(notifications, rows=rows), settings).during(period), settings)

    @cache
    def estimate(table: CaptureTable) -> Estimate:
        return estimate_table(table, settings.options)

    def scenario(kind: ScenarioKind, description: str, table: CaptureTable, rate: float | None = None) -> Scenario:
        fit = estimate(table)
        return Scenario(kind, rate, description, fit.status, fit.reason, fit.found, fit.total, fit.completeness)

    linked = table_by("case")
    scenarios = [
        scenario("as_linked", "As linked", linked),
        scenario("all_joined", "Doubtful pairs all joined", table_by("case_joined")),
        scenario("all_apart", "Doubtful pairs all apart", table_by("case_apart")),
    ]
    for rate in link.missed_links:
        words = f"If {100 * rate:g}% of true links were missed"
        scenarios.append(scenario("missed_links", words, with_missed_links_restored(linked, rate), rate))
    for rate in link.false_diagnoses:
        words = f"If {100 * rate:g}% of cases with one source are false diagnoses"
        scenarios.append(scenario("false_diagnoses", words, without_false_diagnoses(linked, rate), rate))
    return LinkageEffect(notifications.doubtful_pairs or 0, tuple(scenarios))


def with_missed_links_restored(table: CaptureTable, rate: float) -> CaptureTable:
    """The table had linkage not missed `rate` of the true links (tag loss, in Ramos et al. 2020).

    A case with k captures has k − 1 links, and a missed link leaves one capture standing as a case of its own. The
    missed links are taken to be spread over the patterns as the found ones are. No source gains or loses a capture.
    """
    counts = list(table.counts)
    owed = 0.0
    for pattern in np.flatnonzero(table.counts).tolist():
        singles = [single for single in _single_patterns(table) if pattern & single]
        missed = table.counts[pattern] * (len(singles) - 1) * rate / (1 - rate)
        for single in singles if missed else ():
            # Fractions of a case carry over, so that many small patterns do not each round to nothing.
            owed += missed / len(singles)
            restored = min(max(round(owed), 0), counts[single], counts[pattern ^ single])
            owed -= restored
            counts[single] -= restored
            counts[pattern ^ single] -= restored
            counts[pattern] += restored
    return replace(table, counts=tuple(counts))


def without_false_diagnoses(table: CaptureTable, rate: float) -> CaptureTable:
    """The table without `rate` of the cases that one source alone captured.

    As in Ramos et al. (2020), a false diagnosis is taken to be in one list only, since no other source repeats it.
    """
    counts = list(table.counts)
    owed = 0.0
    for single in _single_patterns(table):
        owed += counts[single] * rate
        removed = min(max(round(owed), 0), counts[single])
        owed -= removed
        counts[single] -= removed
    return replace(table, counts=tuple(counts))


def _single_patterns(table: CaptureTable) -> list[int]:
    return [1 << position for position in range(len(table.sources))]
