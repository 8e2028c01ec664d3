"""Setting each unit's cases, and the register's, beside their earlier years and their population."""

from dataclasses import dataclass, field, replace
from datetime import timedelta
from functools import cached_property
from itertools import chain, compress

import numpy as np
import pandas as pd

from estimation.expected import counts as test
from estimation.expected.result import EarlierYear, Expectation, ExpectedCases
from estimation.result import Caveat, Interval
from estimation.units.cells import Flags, Floats, Ints
from register.cases import Cases
from register.period import Period, first_day, last_day, quarter_name, quarter_of
from register.population import PopulationTable, with_population_sums
from register.settings import Settings
from register.text import code_key
from results.indices import count_for
from results.result import Results
from results.timeliness.result import Timeliness
from results.units.result import Alert
from results.units.scope import covers
from results.units.timeline import covered_quarters

FEWEST_YEARS, MOST_YEARS = 2, 5
LEAST_ARRIVED = 0.25
"""With a smaller share of a unit's cases in, their number says more of its delays than of anything else."""
LEAST_MATCHED = 0.8
"""The share of cases that must have one of the population file's values of an attribute, to standardise by it."""


def expected_cases(
    cases: Cases, period: Period, timeliness: Timeliness | None, table: PopulationTable | None, settings: Settings
) -> tuple[ExpectedCases, dict[str, ExpectedCases]]:
    """Of the register, and of each unit. `cases` are those of the whole extract."""
    counts = _Counts(cases, period, covered_quarters(cases), timeliness, table, with_population_sums(settings, table))
    units = counts.by_history()
    units = counts.by_population(units, table) if table else units
    whole = counts.whole(cases.during(period).found)
    whole = replace(whole, left_out=tuple(counts.left_out), standardised_by=tuple(counts.standardised_by))
    return whole, dict(zip(counts.units, units, strict=True))


def with_expected_cases(results: Results, cases: Cases, table: PopulationTable | None, settings: Settings) -> Results:
    """Each shortfall becomes an alert to a unit, or a warning on every page."""
    if not covered_quarters(cases) and not (table or (settings.population and settings.population.reference_rate)):
        return results
    whole, units = expected_cases(cases, results.period, results.timeliness, table, settings)
    warnings = [
        *(caveat for caveat in whole.left_out if caveat.code == "history_too_short" and units),
        *([Caveat.of("register_cases_fell")] if whole.by_history and whole.by_history.low else []),
        *([Caveat.of("register_fewer_than_expected")] if whole.by_population and whole.by_population.low else []),
    ]
    return replace(
        results,
        expected_cases=whole,
        warnings=(*results.warnings, *warnings),
        units=tuple(
            replace(unit, expected_cases=units[unit.unit], alerts=(*_alerts(units[unit.unit]), *unit.alerts))
            for unit in results.units
        ),
    )


def _alerts(unit: ExpectedCases) -> list[Alert]:
    return [
        *([Alert.of("cases_fell")] if unit.by_history and unit.by_history.low else []),
        *([Alert.of("fewer_than_expected")] if unit.by_population and unit.by_population.low else []),
    ]


@dataclass(eq=False)
class _Counts:
    """The extract's cases by unit and quarter. What cannot be compared gathers in `left_out`."""

    cases: Cases
    period: Period
    covered: range
    timeliness: Timeliness | None
    table: PopulationTable | None
    settings: Settings
    left_out: list[Caveat] = field(default_factory=list)
    standardised_by: list[str] = field(default_factory=list)

    @cached_property
    def units(self) -> list[str]:
        return list(self.cases.groups["unit"].cat.categories)

    @cached_property
    def quarters(self) -> list[int]:
        """Those of the period that the extract covers."""
        return [quarter for quarter in self.period.quarters or self.covered if quarter in self.covered]

    @cached_property
    def years(self) -> list[list[int]]:
        """The same quarters of each earlier year, so that seasons play no part. Of a long period, its last four."""
        steps = range(MOST_YEARS - 1 + (first := -(-len(self.period.quarters or ()) // 4)), first - 1, -1)
        earlier = ([quarter - 4 * step for quarter in self.quarters[-4:]] for step in steps)
        return [year for year in earlier if year and year[0] in self.covered and year[-1] < self.quarters[0]]

    @property
    def too_short(self) -> bool:
        return len(self.years) < FEWEST_YEARS if self.period.quarters else 0 < len(self.covered) < 4 * FEWEST_YEARS + 4

    @cached_property
    def arrived(self) -> Floats:
        if self.timeliness is None:
            return np.ones(len(self.units))
        shares = {delay.unit: delay.arrived for delay in self.timeliness.units}
        # They are shares of the whole period, which may run on past the extract.
        part = len(self.period.quarters or self.quarters) / len(self.quarters) if self.quarters else 1
        return np.minimum([part * shares.get(unit, self.timeliness.usually_arrived) for unit in self.units], 1)

    def tally(self, quarters: list[int], kind: Ints | int = 0, kinds: int = 1) -> Floats:
        """Units × kinds. The last row is of the cases with no unit."""
        groups, rows = self.cases.groups, len(self.units) + 1
        cell = groups["unit"].cat.codes.to_numpy(np.int64) % rows * kinds + kind
        cases = np.bincount(cell, groups["count"] * groups["quarter"].isin(quarters), rows * kinds)
        return cases.astype(float).reshape(rows, kinds)

    def running(self, quarters: list[int]) -> Flags:
        """The units that the settings' `from` and `until` have open through all of these."""
        listed = [self.settings.units_by_name.get(code_key(unit)) for unit in self.units]
        return np.array([not unit or covers(unit, np.array(quarters), wholly=True).all() for unit in listed], bool)

    def by_history(self) -> list[ExpectedCases]:
        found = self.tally(self.quarters)[:-1, 0]
        earlier = np.array([self.tally(year)[:-1, 0] for year in self.years]).reshape(len(self.years), len(found)).T
        units = [
            ExpectedCases(int(cases), cases * (1 / max(arrived, LEAST_ARRIVED) - 1), self._earlier(years))
            for cases, arrived, years in zip(found.tolist(), self.arrived.tolist(), earlier, strict=True)
        ]
        if self.too_short:
            self.left_out.append(Caveat.of("history_too_short"))
        elif self.covered and self.period.quarters is None:
            self.left_out.append(Caveat.of("no_earlier_years"))
        if len(self.years) < FEWEST_YEARS or len(units) < 2:
            return units
        # The years before a unit's first case may be those before it opened.
        counted = (earlier.cumsum(axis=1) > 0) & np.column_stack([self.running(year) for year in self.years])
        counted &= (self.running(self.quarters) & (self.arrived >= LEAST_ARRIVED))[:, None]
        counted &= counted.sum(axis=1, keepdims=True) >= FEWEST_YEARS
        if passed_over := list(compress(self.units, ~counted.any(axis=1) & (found > 0))):
            self.left_out.append(Caveat.of("unit_without_history", units=passed_over))
        length = len(self.quarters) / len(self.years[0])
        _, by_people, _ = self._due(self.quarters)
        expected, low = test.by_history(found, self.arrived * length, earlier, counted, self._later(), by_people)
        return [replace(unit, by_history=self._beside(unit, at, expected, low)) for at, unit in enumerate(units)]

    def _later(self) -> Floats:
        """Each unit's cases in the quarters after the period that have had time to arrive. NaN for one behind."""
        timeliness, after = self.timeliness, self.quarters[-1] + 1
        stop = self.covered.stop - max(self.settings.period.lag_quarters, 1)
        if timeliness:
            stop = min(quarter_of(timeliness.as_of - timedelta(timeliness.p90)), self.covered.stop)
        later = list(range(after, min(stop, after + 4)))
        behind = {delay.unit for delay in timeliness.units if delay.behind} if timeliness else set()
        known = self.running(later) & [bool(later) and unit not in behind for unit in self.units]
        return np.where(known, self.tally(later)[:-1, 0], np.nan)

    def _earlier(self, counts: Floats) -> tuple[EarlierYear, ...]:
        return tuple(EarlierYear(last_day(year[-1]), int(n)) for year, n in zip(self.years, counts, strict=True))

    def _beside(self, unit: ExpectedCases, place: int, expected: test.Expected, low: Flags) -> Expectation | None:
        level, by_now = self.settings.level, float(expected.cases[place])
        if by_now < 0.5:
            return None
        ratio = test.observed_to_expected(
            unit.found, Interval(), by_now, test.margin_of(expected.doubt[place], level), level
        )
        return Expectation(
            unit.found + unit.still_to_come, by_now / float(self.arrived[place]), ratio, bool(low[place])
        )

    def by_population(self, units: list[ExpectedCases], table: PopulationTable) -> list[ExpectedCases]:
        if not self.quarters:
            self.left_out.append(Caveat.of("population_needs_dates"))
            return units
        found, due, people = now = self._due(self.quarters, self.arrived)
        found_longer, due_longer, _ = np.sum([now, *map(self._due, self.years)], axis=0)
        self.left_out += self._gaps(table, people)
        expected, low = test.by_population(found, due, found_longer, due_longer, any(unit.by_history for unit in units))
        return [
            replace(unit, by_population=self._beside(unit, at, expected, low), population=float(people[at]) or None)
            for at, unit in enumerate(units)
        ]

    def _due(self, quarters: list[int], arrived: Floats | int = 1) -> tuple[Floats, Floats, Floats]:
        """Each unit's cases, those due at the common rates, and its people. All 0 where it has no population."""
        if self.table is None:
            none = np.zeros(len(self.units))
            return none, none, none
        kind_of_case, kind_of_row, kinds = self._kinds
        people = self.table.of_units(self.units, quarters, kind_of_row, kinds)
        known = (people.any(axis=1) & self.running(quarters) & (self.arrived >= LEAST_ARRIVED))[:, None]
        cases = self.tally(quarters, kind_of_case, kinds)[:-1] * known
        return cases.sum(axis=1), test.standardised(cases, people * known) * arrived, people.sum(axis=1)

    @cached_property
    def _kinds(self) -> tuple[Ints, Ints, int]:
        """A number for each mix of the attributes' values: of each group of cases, and of each row of the table."""
        table, groups = self.table, len(self.cases.groups)
        assert table
        kind = np.zeros(groups + len(table.rows), dtype=np.int64)
        for heading in table.subdivisions:
            written = table.attributes[heading]
            name = next((name for name in map(str, self.cases.attributes) if code_key(name) == code_key(heading)), None)
            if name is None:
                self.left_out.append(Caveat.of("population_attribute.unread", attribute=heading))
                continue
            of_cases, values = self.cases.attributes[name], pd.Index(written.unique())
            codes = values.get_indexer(pd.Index(map(code_key, of_cases.cat.categories)))[of_cases.cat.codes]
            if np.average(codes >= 0, weights=self.cases.groups["count"]) < LEAST_MATCHED:
                self.left_out.append(Caveat.of("population_attribute.unmatched", attribute=heading))
                continue
            self.standardised_by.append(name)
            both = np.concatenate([codes, values.get_indexer(pd.Index(written))]) + 1
            kind = pd.factorize(kind * (len(values) + 1) + both)[0]
        return kind[:groups], kind[groups:], int(kind.max()) + 1

    def _gaps(self, table: PopulationTable, people: Floats) -> list[Caveat]:
        years, gaps = sorted({quarter // 4 for quarter in self.quarters}), []
        if absent := [year for year in years if year not in set(table.rows["year"])]:
            return [Caveat.of("population_lacks_year", file=table.name, years=absent)]
        if lacking := list(compress(self.units, (people == 0) & self.running(self.quarters))):
            gaps.append(Caveat.of("population_lacks_unit", file=table.name, units=lacking, years=years))
        strangers, lines = table.others_than(self.units, years) if self.units else ([], [])
        if strangers:
            gaps.append(Caveat.of("population_unit_unknown", file=table.name, units=strangers))
        if lines:
            gaps.append(Caveat.of("population_unit_unknown.rare", file=table.name, count=len(lines), lines=lines[:5]))
        return gaps

    def whole(self, found: int) -> ExpectedCases:
        to_come = self.timeliness.still_to_come if self.timeliness else Interval()
        earlier, people = np.array([self.tally(year).sum() for year in self.years]), self._people(self.period)
        whole = ExpectedCases(found, to_come.estimate or 0.0, self._earlier(earlier), population=people)
        if self.period.quarters and len(self.quarters) < len(self.period.quarters):
            self.left_out.append(Caveat.of("period_not_whole"))
            return whole

        def beside(expected: float, margin: float, strict_margin: float) -> Expectation:
            ratio = test.observed_to_expected(found, to_come, expected, margin, self.settings.level)
            strict = test.observed_to_expected(found, to_come, expected, strict_margin, test.STRICT_LEVEL)
            low = (strict.upper or 1) < 1 and (ratio.estimate or 0) <= test.NOTABLE_IN_REGISTER
            return Expectation(found + whole.still_to_come, expected, ratio, low)

        if len(earlier) >= FEWEST_YEARS and earlier.all():
            # A unit that the file lacks in one year would pass for a change in the population.
            years = {quarter // 4 for quarter in chain(self.quarters, *self.years)}
            alike = not self.table or self.table.has_the_same_units_in(years)
            then = [
                self._people(Period(quarter_name(year[-1]), first_day(year[0]), last_day(year[-1]))) or 0
                for year in self.years
            ]
            sizes = (
                np.array(then) / people
                if people and all(then) and alike
                else np.full(len(then), len(self.years[0]) / len(self.quarters))
            )
            (expected, margin), (_, strict) = (
                test.from_own_years(earlier, sizes, level) for level in (self.settings.level, test.STRICT_LEVEL)
            )
            whole = replace(whole, by_history=beside(expected, margin, strict))
        if (population := self.settings.population) and population.reference_rate:
            if people:
                return replace(whole, by_population=beside(people * population.reference_rate / population.per, 0, 0))
            self.left_out.append(Caveat.of("reference_without_population"))
        return whole

    def _people(self, period: Period) -> float | None:
        population = self.settings.population
        if population is None or (period != self.period and self.settings.period.quarters > 4):
            return None
        return count_for(population, {}, period, self.settings)
