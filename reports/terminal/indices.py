"""The figures that registers quote beside completeness, in plain words."""

from collections.abc import Sequence

from estimation.indices.result import DeathCertificateOnly, Indices, MortalityRatio, OutsideCheck, Prevalence
from reports.parts import Cell, interval_cell
from reports.terminal.blocks import Block, Table
from reports.wording import counted, fine_percent, number, ratio, stratum_name, with_limits


def indices_blocks(indices: Indices) -> list[Block]:
    return [
        *_prevalence(indices.prevalence),
        *_certificates(indices.death_certificate_only),
        *_mortality(indices.mortality),
        *_outside(indices.outside_list),
        *(caveat.message for caveat in indices.left_out),
    ]


def _prevalence(rates: Sequence[Prevalence]) -> list[Block]:
    if not rates:
        return []
    columns = (f"{rates[0].measure} per {rates[0].per:,}", "as found", "as corrected", "corrected, with chance too")
    rows: list[list[str | Cell]] = [
        [
            stratum_name(rate.stratum),
            *(interval_cell(x, ratio) for x in (rate.found, rate.corrected, rate.corrected_with_chance)),
        ]
        for rate in rates
    ]
    return [
        Table(columns, rows),
        "The corrected figure adds the missing cases. Its last interval also allows for chance in the number of "
        "cases, so use that one to compare years or places.",
    ]


def _certificates(only: DeathCertificateOnly | None) -> list[Block]:
    if only is None:
        return []
    traced = only.before_asking - only.cases
    return [
        f"The register knows {counted(only.cases, 'case')} from a death certificate only: "
        f"{with_limits(only.share, fine_percent)} of those found."
        + (f" It traced {number(traced)} more back to another source by asking." if traced else "")
    ]


def _mortality(ratios: Sequence[MortalityRatio]) -> list[Block]:
    rows: list[list[str | Cell]] = [
        [stratum_name(row.stratum), number(row.deaths), *(interval_cell(x, ratio) for x in (row.found, row.corrected))]
        for row in ratios
    ]
    return [Table(("mortality-to-incidence ratio", "deaths", "as found", "as corrected"), rows)] if rows else []


def _outside(check: OutsideCheck | None) -> list[Block]:
    if check is None:
        return []
    if check.there.reason:
        return [f"The outside list {check.source} gives no estimate. {check.there.reason}"]
    return [
        f"In the part of the register that it covers, the outside list {check.source} shares "
        f"{counted(check.both, 'case')} with the primary sources. It has {number(check.list_only)} that they lack, and "
        f"lacks {number(check.primary_only)} of theirs. If it is independent of them, completeness there is "
        f"{with_limits(check.there.completeness, fine_percent)}. If they do as well elsewhere, that of the whole "
        f"register is {with_limits(check.carried_over.completeness, fine_percent)}."
    ]
