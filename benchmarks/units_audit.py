"""A simulated register taken through the audit's own steps, as far as the feedback to units."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path

import pandas as pd

from estimation.methods import estimate_table
from estimation.result import Estimate
from register.cases import Cases
from register.counting import build_cases
from register.notifications import SOLICITED, SPONTANEOUS, Notifications
from register.period import Period, resolve_period
from register.settings import Settings
from register.settings.load import settings_from
from register.simulation import SimulatedRegister
from register.strata import model_table
from results.timeliness.measuring import measure_timeliness
from results.timeliness.result import Timeliness
from results.units.feedback import unit_feedback
from results.units.result import UnitModel, UnitResult


@dataclass(frozen=True)
class Audit:
    settings: Settings
    cases: Cases
    period: Period
    timeliness: Timeliness | None

    @classmethod
    def of(cls, register: SimulatedRegister, period: str = "2025Q4", /, **settings: object) -> "Audit":
        """`settings` replace the register's own."""
        loaded = settings_from(register.settings | settings, Path("register.yaml"))
        notifications, chosen = as_read(register.notifications, loaded), resolve_period(period, loaded, date.today())
        cases = build_cases(notifications, loaded)
        return cls(loaded, cases, chosen, measure_timeliness(notifications, cases.during(chosen).found, chosen, loaded))

    @cached_property
    def whole(self) -> Estimate:
        return estimate_table(model_table(self.cases.during(self.period), self.settings), self.settings.options)

    def feedback(self) -> tuple[tuple[UnitResult, ...], UnitModel | None]:
        return unit_feedback(self.cases, self.period, self.whole, self.settings, self.timeliness)


def as_read(extract: pd.DataFrame, settings: Settings) -> Notifications:
    """What `build_cases` needs of a clean extract. Writing and reading a file would take most of a benchmark's time."""
    columns = settings.columns
    no_date = pd.Series(pd.NaT, extract.index, dtype="datetime64[s]")
    rows = pd.DataFrame(
        {
            "case": pd.factorize(extract[columns.case])[0],
            "count": 1,
            "source": extract[columns.source].astype("category"),
            "label": pd.Categorical(extract.get(columns.label, [SPONTANEOUS] * len(extract)), [SPONTANEOUS, SOLICITED]),
            "unit": pd.Series(extract.get(columns.unit), extract.index, dtype="category"),
            "date": extract.get(columns.date, no_date),
            "received": extract.get(columns.received, no_date),
            "date_unreadable": False,
            "received_unreadable": False,
        }
    )
    return Notifications(
        rows, extract[list(settings.attribute_names)].astype("category"), (), labelled=bool(columns.label)
    )
