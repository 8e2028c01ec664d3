"""The whole of `register.yaml`."""

import os
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, PrivateAttr

from estimation.assumptions import Assumptions
from estimation.options import Criterion, IntervalKind, MethodName, Options
from register.file_options import FileOptions
from register.settings.checked import SamplesByPeriod
from register.settings.email import Email
from register.settings.extract import Columns, DateFormat, Delimiter, Encoding, Extract, MarkCodes, Slot
from register.settings.indices import Deaths, OutsideList, Population
from register.settings.link import Link
from register.settings.operations import Quality, Schedule
from register.settings.report import Report
from register.settings.requests import Requests
from register.settings.section import Condition, Name, Names, Section, as_list
from register.settings.sources import Labels, Source
from register.settings.strata import Attribute, Stratification, Window
from register.settings.units import Feedback, Unit
from register.text import code_key

OPTION_KEYS = tuple(field.name for field in fields(Options))

Sources = Annotated[tuple[Source, ...], BeforeValidator(as_list)]
Statuses = dict[Name, Annotated[tuple[str, ...], BeforeValidator(as_list), Field(min_length=1)]]


class Settings(Section):
    """The settings of one register. Paths are relative to the file that holds them."""

    name: Name
    """The register's name, as the reports show it."""
    extract: Extract
    """A file, a glob, a list of either, a database query, or with `layout: lists` a file for each source."""
    extract_mode: Literal["snapshot", "incremental"] | None = None
    """Of several files, the last by name is the whole register (snapshot), or each adds to those before it."""
    layout: Literal["notifications", "cases", "table", "lists"] = "notifications"
    """A row for each notification, a row for each case, counts for each pattern, or a file for each source."""
    sheet: Name | None = None
    """The name or number of the worksheet."""
    encoding: Encoding | None = None
    """Such as utf-8 or cp1250."""
    delimiter: Delimiter | None = None
    """One character, or the word tab."""
    header_line: int | None = Field(None, ge=1)
    """The line that holds the headings."""
    date_format: DateFormat | None = None
    """day-first, month-first, year-first, eurocat, excel, or a pattern such as DD/MM/YYYY."""
    columns: Columns = Columns()
    further_slots: Annotated[tuple[Slot, ...], BeforeValidator(as_list)] = ()
    """Where a row names several sources over numbered columns, those after the one under `columns`."""
    source_separator: str | None = None
    """Between several sources in one cell, if it is none of ; | , + and a line break."""
    detail_rows: bool = False
    """Whether a row that names no source adds details to its case, as a visit or a form does."""
    marks: MarkCodes = MarkCodes()
    ignore_columns: Names = ()
    """Columns that look like counts or like an identifier that repeats, though each row is one case."""
    sources: Sources
    """The primary sources: those that could hear of any case, and enter the model."""
    supplementary: Sources = ()
    """Other sources. Their cases are found, but not modelled."""
    labels: Labels = Labels()
    requests: Requests = Requests()
    exclude: Statuses = {}
    """Cases to leave out, such as `{status: [ruled out]}`. Of a case's values, the latest received decides."""
    include: Statuses = {}
    """The only cases to keep, such as `{status: [confirmed]}`."""
    units: Annotated[tuple[Unit, ...], BeforeValidator(as_list)] = ()
    """Units that get a report however few their cases, or that were renamed, merged, opened or closed."""
    attributes: dict[str, Attribute] = {}
    """How to read the columns of attributes."""
    strata: Annotated[tuple[Stratification, ...], BeforeValidator(as_list), Field(max_length=200)] = ()
    """The attributes to estimate by. A list inside crosses attributes."""
    period: Window = Window()
    quality: Quality = Quality()
    method: MethodName = "average"
    """How to estimate."""
    level: float = Field(0.95, gt=0, lt=1)
    """Of the intervals."""
    seed: int = Field(0, ge=0)
    """The same extract and seed give the same results."""
    min_source: int | None = Field(None, ge=0)
    """Within a stratum, a source with fewer captures is merged with the next smallest."""
    interval: IntervalKind | None = None
    """The kind of interval, where the method allows a choice."""
    criterion: Criterion | None = None
    """How a search chooses among models."""
    max_order: int | None = Field(None, ge=1)
    """The most sources in one term of a model that a search considers."""
    terms: Names = ()
    """For the method `fixed`: the interactions, each such as `lab:clinic`."""
    odds_ratio: float | None = None
    """For a method of two sources: their dependence, in place of the 1 of independence."""
    replicates: int | None = None
    """How many resamples a bootstrap draws."""
    assumptions: Assumptions = Assumptions()
    """What the method `average` takes on trust."""
    target: float | None = Field(None, gt=0, le=1)
    """The completeness that the register aims for, such as 0.9."""
    checked: SamplesByPeriod = {}
    """By period, the samples of true cases that were looked for on the register, such as `{2025Q4: 83/100}`."""
    population: Population | None = None
    deaths: Deaths | None = None
    outside_list: OutsideList | None = None
    link: Link | None = None
    feedback: Feedback = Feedback()
    report: Report = Report()
    output: Name = "audits"
    """The folder of the runs."""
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
        # Path.expanduser raises for a name such as ~old.csv.
        return self._file.parent / os.path.expanduser(relative)  # noqa: PTH111

    @property
    def options(self) -> Options:
        return Options(**{key: getattr(self, key) for key in OPTION_KEYS})

    @property
    def file_options(self) -> FileOptions:
        return FileOptions(self.sheet, self.encoding, self.delimiter, self.header_line)

    @property
    def source_names(self) -> tuple[str, ...]:
        return tuple(source.name for source in self.sources)

    @property
    def all_sources(self) -> tuple[Source, ...]:
        return self.sources + self.supplementary

    @property
    def units_by_name(self) -> dict[str, Unit]:
        """Each listed unit under the `code_key` of its name, and of each of its aliases."""
        return {code_key(name): unit for unit in self.units for name in unit.names}

    @property
    def status_columns(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*self.exclude, *self.include]))

    @property
    def conditions(self) -> list[Condition]:
        """Every choice of cases by their attributes."""
        covered = [self.outside_list.covers] if self.outside_list else []
        only = [source.only for source in self.all_sources]
        return [*(strata.within for strata in self.strata), *only, *self.feedback.conditions, *covered]

    @property
    def attribute_names(self) -> tuple[str, ...]:
        """Every attribute that a setting speaks of. Beside the `status_columns`, no other column is read."""
        names = [name for strata in self.strata for name in (*strata.by, *strata.within)]
        names += [name for source in self.sources for name in source.only]
        names += [*self.feedback.attributes, *self.attributes, *(self.outside_list.covers if self.outside_list else ())]
        return tuple(dict.fromkeys(names))
