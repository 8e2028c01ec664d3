"""A simulated register taken through the audit's own steps, as far as the feedback to units."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory

from estimation.methods import estimate_table
from estimation.result import Estimate
from register.cases import Cases
from register.counting import build_cases
from register.extract.read import read_extract
from register.period import Period, resolve_period
from register.settings import Settings, load_settings
from register.simulation import SimulatedRegister
from register.strata import model_table
from register.units.feedback import unit_feedback
from register.units.result import UnitModel, UnitResult


@dataclass(frozen=True)
class Audit:
    settings: Settings
    cases: Cases
    period: Period

    @classmethod
    def of(cls, register: SimulatedRegister, period: str = "2025Q4", **settings: object) -> "Audit":
        with TemporaryDirectory() as folder:
            loaded = load_settings(register.write(Path(folder), **settings))
            cases = build_cases(read_extract(loaded), loaded)
        return cls(loaded, cases, resolve_period(period, loaded, date.today()))

    @cached_property
    def whole(self) -> Estimate:
        return estimate_table(model_table(self.cases.during(self.period), self.settings), self.settings.options)

    def feedback(self) -> tuple[tuple[UnitResult, ...], UnitModel | None]:
        return unit_feedback(self.cases, self.period, self.whole, self.settings)
