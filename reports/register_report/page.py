"""The data of the register's page."""

from collections.abc import Sequence
from dataclasses import dataclass

from reports.parts import Table, figures_row
from reports.quality_page import excluded_sentence, quality_summary
from reports.register_report.answer import Answer, answer_of, overlaps_only
from reports.register_report.attributes import Attributes, attributes_of
from reports.register_report.labels import LabelsSection, labels_of
from reports.register_report.model import Method, method_of
from reports.register_report.sources import Sources, sources_of
from reports.register_report.strata import Strata, strata_of
from reports.register_report.summary import Summary, summary_of
from reports.register_report.timeliness import Expected, Lateness, expected_of, lateness_of
from reports.register_report.topics import Choices, Passage, choices_of, passages
from reports.register_report.units import Units, units_of
from reports.terminal.indices import indices_blocks
from reports.trend import Trend, trend_of
from reports.wording import given_percent, number
from results.result import LinkageEffect, Results


@dataclass(frozen=True)
class RegisterPage:
    """A section that does not apply is None or empty."""

    level: str
    quality: str
    answer: Answer
    strata: Strata
    trend: Trend | None
    lateness: Lateness | None
    expected: Expected | None
    units: Units | None
    attributes: Attributes | None
    sources: Sources
    labels: LabelsSection | None
    indices: Sequence[Passage]
    linkage: Table | None
    choices: Choices | None
    method: Method
    summary: Summary
    overlaps_only: str
    """For the sections whose figures know nothing of a checked sample, when the headline has one."""
    renamed: str = ""
    """Which units may have been renamed or merged, so that their alerts may be false."""


def register_page(results: Results) -> RegisterPage:
    answer, trend = answer_of(results), trend_of(results.trend)
    return RegisterPage(
        level=given_percent(results.level),
        quality=f"{excluded_sentence(results.quality, results.tally)} {quality_summary(results.quality)}".strip(),
        answer=answer,
        strata=strata_of(results),
        trend=trend,
        lateness=lateness_of(results, results.timeliness) if results.timeliness else None,
        expected=expected_of(results, results.expected_cases) if results.expected_cases else None,
        units=units_of(results),
        attributes=attributes_of(results),
        sources=sources_of(results),
        labels=labels_of(results),
        indices=passages(indices_blocks(results.indices)) if results.indices else [],
        linkage=_linkage(results.linkage) if results.linkage else None,
        choices=choices_of(results.sensitivity) if results.sensitivity else None,
        method=method_of(results),
        summary=summary_of(results, answer, trend),
        overlaps_only=overlaps_only(results.estimates[0]),
        renamed="".join(c.message for c in results.quality.checks if c.name == "unit_continues" and not c.passed),
    )


def _linkage(effect: LinkageEffect) -> Table:
    rows = [
        figures_row(scenario.description, scenario, scenario.reason, strong=scenario.kind == "as_linked")
        for scenario in effect.scenarios
    ]
    note = f"Doubtful pairs still to decide: {number(effect.doubtful_pairs)}."
    advice = " The command “ascertain link” lists them." if effect.doubtful_pairs else ""
    return Table(
        "The estimate under errors of linkage", ("Supposing", "Found", "Total", "Completeness"), rows, note + advice
    )
