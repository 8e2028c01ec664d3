"""Step 4: estimate. These tasks take counts only, so they may run on other machines."""

from collections.abc import Sequence

from estimation.methods import estimate_table
from estimation.options import Options
from estimation.result import Estimate
from estimation.sensitivity.analysis import analyse
from estimation.sensitivity.result import Sensitivity
from estimation.table import CaptureTable
from register.cases import Cases
from register.period import Period
from register.settings import Settings
from register.strata import Stratum
from register.units.feedback import unit_feedback
from register.units.result import UnitModel, UnitResult
from tasks.step import step


@step
def estimate(stratum: Stratum, options: Options) -> Estimate:
    return estimate_table(stratum.table, options, stratum.values)


@step
def compare(table: CaptureTable, options: Options) -> Estimate:
    """The whole register counted or modelled in another way, to stand beside the headline."""
    return estimate_table(table, options)


@step
def assess_sensitivity(strata: Sequence[Stratum], estimates: Sequence[Estimate], options: Options) -> Sensitivity:
    return analyse([stratum.table for stratum in strata], estimates, options)


@step
def model_units(
    all_cases: Cases, period: Period, whole: Estimate, settings: Settings
) -> tuple[tuple[UnitResult, ...], UnitModel | None]:
    return unit_feedback(all_cases, period, whole, settings)
