"""How the units' totals add up to the register's, and whether the model agrees with that total."""

from estimation.result import Caveat, Estimate, Interval
from estimation.units.cells import Flags
from estimation.units.missing import Figures, Missing
from register.units.result import UnitSum


def model_total(missing: Missing, modelled: float, found: int) -> Interval:
    """What the model makes of the total before it is scaled to the register's estimate."""
    return missing.intervals((modelled + missing.model_missed[None, :]).clip(min=found))[0]


def add_up(figures: list[Figures], estimable: Flags, whole: Estimate, own: Interval) -> UnitSum:
    """The last of `figures` is for the cases with no unit."""
    *totals, no_unit = (part.total.estimate or 0.0 for part in figures)
    shown = sum(total for total, has_figure in zip(totals, estimable, strict=True) if has_figure)
    small = sum(total for total, has_figure in zip(totals, estimable, strict=True) if not has_figure)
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


def disagreement(own: Interval, whole: Estimate) -> list[Caveat]:
    """A warning when the two intervals for the total do not even overlap."""
    total = whole.total
    if own.lower is None or own.upper is None or total.lower is None or total.upper is None:
        return []
    if own.lower <= total.upper and total.lower <= own.upper:
        return []
    message = (
        f"Allowing for attributes and units gives a total of {own.estimate:,.0f} ({own.lower:,.0f} to {own.upper:,.0f}), "
        f"against the register's estimate of {total.estimate:,.0f}. Units' figures are scaled to the register's, so all "
        f"may be too {'high' if own.lower > total.upper else 'low'} together; how they compare is not affected. "
        "Look at the sums of the strata before quoting either."
    )
    return [Caveat("totals_disagree", message)]
