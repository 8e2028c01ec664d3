"""What the one model for attributes and units says of the kinds of case that get missed."""

from collections.abc import Sequence
from dataclasses import dataclass

from reports.parts import Cell, Row, Table, count_cell, interval_cell
from reports.wording import fine_percent, number, percent, ratio, signed, stratum_name
from results.result import Results
from results.units.result import AttributeEffect, Combination, CorrectedShare

MAX_COMBINATIONS = 100


@dataclass(frozen=True)
class Attributes:
    finding: str
    effects: Table | None
    combinations: Table | None
    shares: Table | None
    unit_shares: Table | None


def attributes_of(results: Results) -> Attributes | None:
    model = results.unit_model
    if model is None or not (model.effects or model.combinations or model.shares):
        return None
    by_unit = [_share_row(f"{unit.unit}: {share.name}", share) for unit in results.units for share in unit.shares]
    return Attributes(
        finding=_finding(model.effects),
        effects=_effects(model.effects) if model.effects else None,
        combinations=_combinations(model.combinations) if model.combinations else None,
        shares=_shares("Shares in the whole register", [_share_row(share.name, share) for share in model.shares]),
        unit_shares=_shares("Shares at each unit", by_unit),
    )


def _points(difference: float) -> str:
    return signed(100 * difference, 1)


def clear_effects(effects: Sequence[AttributeEffect]) -> list[tuple[float, AttributeEffect]]:
    """Those whose interval leaves out zero, each with its size. The largest comes first."""
    clear = [
        (size, effect)
        for effect in effects
        if (size := effect.difference.estimate) is not None
        and ((effect.difference.lower or 0) > 0 or (effect.difference.upper or 0) < 0)
    ]
    return sorted(clear, key=lambda pair: -abs(pair[0]))


def _finding(effects: Sequence[AttributeEffect]) -> str:
    if not (clear := clear_effects(effects)):
        return "No attribute clearly changes a case’s chance of being found." if effects else ""
    size, effect = clear[0]
    return (
        f"The largest clear effect: other things being equal, a case with “{effect.attribute}: {effect.value}” is "
        f"{number(100 * abs(size), 1)} percentage points {'more' if size > 0 else 'less'} likely to be found "
        f"than one with “{effect.attribute}: {effect.reference}”."
    )


def _effects(effects: Sequence[AttributeEffect]) -> Table:
    rows = [
        Row(
            f"{effect.attribute}: {effect.value}",
            [
                count_cell(effect.found),
                interval_cell(effect.completeness, fine_percent),
                interval_cell(effect.difference, _points),
                interval_cell(effect.odds_ratio, ratio),
            ],
            notes=[f"against {effect.reference}"],
        )
        for effect in effects
    ]
    return Table(
        "Each attribute’s effect on being found",
        ("Attribute", "Found", "Completeness", "Effect, in points", "Odds ratio"),
        rows,
        "The effect is the change in the chance of being found, with the other attributes held the same.",
    )


def _combinations(combinations: Sequence[Combination]) -> Table:
    rows = [
        Row(
            stratum_name(each.values),
            [count_cell(each.found), interval_cell(each.total), interval_cell(each.completeness, percent)],
            notes=["Too rare to estimate alone"] if each.rare else [],
        )
        for each in combinations[:MAX_COMBINATIONS]
    ]
    rest = "" if len(rows) == len(combinations) else f"results.json has all {number(len(combinations))}."
    return Table(
        "Combinations of attributes, least complete first", ("Cases", "Found", "Total", "Completeness"), rows, rest
    )


def _share_row(name: str, share: CorrectedShare) -> Row:
    as_found = Cell(fine_percent(share.as_found), f"{number(share.meeting)} of {number(share.cases)}")
    return Row(name, [as_found, interval_cell(share.corrected, fine_percent)])


def _shares(caption: str, rows: Sequence[Row]) -> Table | None:
    return Table(caption, ("Share", "As found", "Corrected"), rows) if rows else None
