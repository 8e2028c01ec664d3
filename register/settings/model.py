"""The whole of `register.yaml`."""

from pathlib import Path
from typing import Literal

from pydantic import Field, PrivateAttr

from estimation.options import MethodName, Options
from register.settings.email import Email
from register.settings.extract import Columns, Database
from register.settings.indices import OutsideList
from register.settings.link import Link
from register.settings.operations import Quality, Schedule
from register.settings.report import Report
from register.settings.section import Names, Section
from register.settings.sources import Labels, Source
from register.settings.strata import Attribute, Stratification, Window
from register.settings.units import Feedback


class Settings(Section):
    """The settings of one register. Paths are relative to the file that holds them."""

    name: str
    extract: Names | Database
    extract_mode: Literal["snapshot", "incremental"] | None = None
    layout: Literal["notifications", "cases", "table", "lists"] = "notifications"
    columns: Columns = Columns()
    sources: tuple[Source, ...]
    supplementary: tuple[Source, ...] = ()
    labels: Labels = Labels()
    units: Names = ()
    """Units that get a report even when they have no cases."""
    attributes: dict[str, Attribute] = {}
    strata: tuple[Stratification, ...] = ()
    period: Window = Window()
    quality: Quality = Quality()
    method: MethodName = "average"
    level: float = Field(0.95, gt=0, lt=1)
    seed: int = Field(0, ge=0)
    target: float | None = Field(None, gt=0, le=1)
    """The completeness that the register aims for."""
    outside_list: OutsideList | None = None
    link: Link | None = None
    feedback: Feedback = Feedback()
    report: Report = Report()
    output: str = "audits"
    email: Email | None = None
    schedule: Schedule = Schedule()
    simulated: bool = False
    """Whether the extract is simulated. Every page then says so."""
    true_totals: dict[str, int] = {}
    """The true size of a simulated register, by period."""

    _file: Path = PrivateAttr(default=Path("register.yaml"))

    @property
    def file(self) -> Path:
        return self._file

    def path(self, relative: str) -> Path:
        return self._file.parent / Path(relative).expanduser()

    @property
    def options(self) -> Options:
        return Options(method=self.method, level=self.level, seed=self.seed)

    @property
    def source_names(self) -> tuple[str, ...]:
        return tuple(source.name for source in self.sources)

    @property
    def attribute_names(self) -> tuple[str, ...]:
        """Every attribute that a setting speaks of, which are the only other columns that are read."""
        names = [name for strata in self.strata for name in (*strata.by, *strata.within)]
        names += [name for source in self.sources for name in source.only]
        names += [*self.feedback.attributes, *self.attributes, *(self.outside_list.covers if self.outside_list else ())]
        return tuple(dict.fromkeys(names))
