"""From the register's cases to each unit's feedback."""

from estimation.result import Estimate
from register.cases import Cases
from register.period import Period
from register.settings import Settings
from register.units.file_names import report_paths
from register.units.result import UnitModel, UnitResult


def unit_feedback(
    all_cases: Cases, period: Period, whole: Estimate, settings: Settings
) -> tuple[tuple[UnitResult, ...], UnitModel | None]:
    """Each unit's result, and the model behind them."""
    found = all_cases.during(period).groups.groupby("unit", observed=False)["count"].sum()
    paths = report_paths(list(found.index))
    reason = "Only the cases found are counted."
    return tuple(UnitResult(unit, paths[unit], "not_estimable", reason, int(found[unit])) for unit in paths), None
