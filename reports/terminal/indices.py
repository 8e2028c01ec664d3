"""The figures that registers quote beside completeness, in plain words."""

from collections.abc import Sequence

from estimation.indices.result import Indices, OutsideCheck, Prevalence
from reports.terminal.blocks import Block, Table
from reports.wording import fine_percent, number, ratio, stratum_name, with_limits


def indices_blocks(indices: Indices) -> list[Block]:
    blocks = prevalence_blocks(indices.prevalence)
    if only := indices.death_certificate_only:
        blocks.append(
            f"Known from a death certificate only: {with_limits(only.share, fine_percent)} of the cases found."
        )
    if indices.mortality:
        rows = [
            [
                stratum_name(row.stratum),
                number(row.deaths),
                *(with_limits(x, ratio) for x in (row.found, row.corrected)),
            ]
            for row in indices.mortality
        ]
        blocks.append(Table(("mortality-to-incidence ratio", "deaths", "as found", "as corrected"), rows))
    if indices.outside_list:
        blocks.append(_outside(indices.outside_list))
    return [*blocks, *(caveat.message for caveat in indices.left_out)]


def prevalence_blocks(rates: Sequence[Prevalence]) -> list[Block]:
    if not rates:
        return []
    title = f"{rates[0].measure} per {rates[0].per:,}"
    rows = [
        [
            stratum_name(rate.stratum),
            *(with_limits(x, ratio) for x in (rate.found, rate.corrected, rate.corrected_with_chance)),
        ]
        for rate in rates
    ]
    return [Table((title, "as found", "as corrected", "corrected, with chance too"), rows)]


def _outside(check: OutsideCheck) -> str:
    if check.there.reason:
        return f"The outside list {check.source} gives no estimate. {check.there.reason}"
    return (
        f"By the outside list {check.source}, completeness is {with_limits(check.there.completeness, fine_percent)} in "
        f"the part that it covers, and {with_limits(check.carried_over.completeness, fine_percent)} if carried over to "
        "the whole register."
    )
