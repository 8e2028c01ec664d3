"""How the units' totals add up to the register's."""

from estimation.result import Estimate, Interval
from estimation.units.missing import Figures
from register.units.result import UnitResult, UnitSum


def add_up(figures: list[Figures], units: list[UnitResult], whole: Estimate, own: Interval) -> UnitSum:
    """The last of `figures` is for the cases with no unit."""
    *totals, no_unit = (part.total.estimate or 0.0 for part in figures)
    shown = sum(total for total, unit in zip(totals, units, strict=True) if unit.status == "ok")
    small = sum(total for total, unit in zip(totals, units, strict=True) if unit.status != "ok")
    register = whole.total.estimate or 0.0
    explanation = "The register's estimate says how many cases are missing, and the model of units says where. "
    rest = [
        f"{total:,.0f} {whose}"
        for total, whose in ((small, "at units with too few cases for a figure"), (no_unit, "with no unit recorded"))
        if total
    ]
    if rest:
        explanation += f"The units' totals come to {shown:,.0f} of its {register:,.0f}. The rest: {' and '.join(rest)}."
    else:
        explanation += f"So the units' totals add up to the register's {register:,.0f}."
    return UnitSum(float(shown), float(small), no_unit, register, own, explanation)
