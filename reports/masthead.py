"""What stands at the head and the foot of every page."""

import re
from dataclasses import dataclass
from datetime import datetime

from reports.house_style import HouseStyle
from reports.language import _, ngettext, own_words, spoken
from reports.wording import long_date, number, period_dates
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
    language: str = "en"
    dated_by: str = ""
    """Which date puts a case in the period."""

    @property
    def telephone(self) -> bool:
        """Whether the contact holds a number to ring."""
        return bool(re.search(r"(\d[ ./()-]*){4}", re.sub(r"\S+@\S+", "", self.contact or "")))


def bare_frame(register: str, simulated: bool, house_style: HouseStyle) -> Frame:
    return Frame(register, simulated, house_style.logo, house_style.contact)


def run_frame(results: Results, house_style: HouseStyle) -> Frame:
    period, made = results.period, long_date(datetime.fromisoformat(results.created))
    dated_by = house_style.date_name
    return Frame(
        own_words(results.register),
        results.simulated,
        house_style.logo,
        house_style.contact and own_words(house_style.contact),
        period=_("Period {name}: {dates}", name=period.name, dates=period_dates(period))
        if period.quarters
        else _("All cases in the extract"),
        truth=_truth(results),
        warnings=tuple(warning.message for warning in results.warnings),
        replaces=results.replaces,
        made=_(
            "Made on {date} with ascertain {version}. Run {run}.", date=made, version=results.version, run=results.run
        ),
        language=spoken().tag,
        dated_by=_("Cases are dated by: {date}", date=own_words(dated_by)) if dated_by and period.quarters else "",
    )


def _truth(results: Results) -> str:
    if results.true_total is None:
        return ""
    total = results.estimates[0].total.estimate
    count = results.true_total
    if total is None:
        return ngettext(
            "The register’s true size is {count} case.",
            "The register’s true size is {count} cases.",
            count,
            count=number(count),
        )
    return ngettext(
        "The register’s true size is {count} case, and the audit estimates {total}.",
        "The register’s true size is {count} cases, and the audit estimates {total}.",
        count,
        count=number(count),
        total=number(total),
    )
