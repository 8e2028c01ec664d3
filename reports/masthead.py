"""What stands at the head and the foot of every page."""

from dataclasses import dataclass
from datetime import datetime

from reports.house_style import HouseStyle
from reports.wording import counted, long_date, number, period_dates
from results.result import Results


@dataclass(frozen=True)
class Frame:
    """Units' pages have it too, so it holds no count of a real register's cases and no unit's name."""

    register: str
    simulated: bool
    logo: str | None
    contact: str | None
    period: str = ""
    truth: str = ""
    """A simulated register's true size, beside the estimate."""
    warnings: tuple[str, ...] = ()
    replaces: str | None = None
    made: str = ""


def bare_frame(register: str, simulated: bool, house_style: HouseStyle) -> Frame:
    return Frame(register, simulated, house_style.logo, house_style.contact)


def run_frame(results: Results, house_style: HouseStyle) -> Frame:
    period, made = results.period, long_date(datetime.fromisoformat(results.created))
    return Frame(
        results.register,
        results.simulated,
        house_style.logo,
        house_style.contact,
        period=f"Period {period.name}: {period_dates(period)}" if period.quarters else "All cases in the extract",
        truth=_truth(results),
        warnings=tuple(warning.message for warning in results.warnings),
        replaces=results.replaces,
        made=f"Made on {made} with ascertain {results.version}. Run {results.run}.",
    )


def _truth(results: Results) -> str:
    if results.true_total is None:
        return ""
    total = results.estimates[0].total.estimate
    estimated = "" if total is None else f", and the audit estimates {number(total)}"
    return f"The register’s true size is {counted(results.true_total, 'case')}{estimated}."
