"""Each unit's population by year, as the file under `population` gives it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from register.rare_values import FEWEST_CASES
from register.settings import Settings
from register.text import code_key


@dataclass(frozen=True, eq=False, repr=False)
class PopulationTable:
    """`rows` has `unit` ("" for none), `year`, `population` and `line`. `attributes` has the rest, by `code_key`."""

    name: str
    rows: pd.DataFrame
    attributes: pd.DataFrame

    @property
    def subdivisions(self) -> list[str]:
        """The attributes that divide some unit's population. Any other column is a remark, or excuses the unit."""
        values = self.attributes.groupby([self.rows["unit"], self.rows["year"]]).nunique()
        return [str(name) for name in values if (values[name] > 1).any()]

    def has_the_same_units_in(self, years: Collection[int]) -> bool:
        units = self.rows[self.rows["year"].isin(years)].groupby("year")["unit"]
        return len({frozenset(map(code_key, names)) for _, names in units}) <= 1

    def of_units(
        self, units: Sequence[str], quarters: Sequence[int], kind: NDArray[np.integer], kinds: int
    ) -> NDArray[np.float64]:
        """Units × kinds, each quarter with a fourth of its year. A unit that lacks one of the years has none."""
        place, years = self._places(units), self.rows["year"].to_numpy()
        people, whole = np.zeros((len(units), kinds)), np.ones(len(units), dtype=bool)
        for year, count in zip(*np.unique(np.array(quarters) // 4, return_counts=True), strict=True):
            rows = (years == year) & (place >= 0)
            np.add.at(people, (place[rows], kind[rows]), self.rows["population"].to_numpy()[rows] * count / 4)
            whole &= np.isin(range(len(units)), place[rows])
        return people * whole[:, None]

    def others_than(self, units: Sequence[str], years: Sequence[int]) -> tuple[list[str], list[int]]:
        """The names that several rows share, and the lines of the rest: any cell may hold a patient's name."""
        names = self.rows["unit"]
        other = (self._places(units) < 0) & (names != "") & self.rows["year"].isin(years)
        other &= self.rows["population"] > 0
        rare = names.map(names.value_counts()) < FEWEST_CASES
        return list(dict.fromkeys(names[other & ~rare])), self.rows["line"][other & rare].tolist()

    def _places(self, units: Sequence[str]) -> NDArray[np.int64]:
        places = {code_key(unit): place for place, unit in enumerate(units)}
        codes, names = pd.factorize(self.rows["unit"])
        return np.array([places.get(code_key(name), -1) for name in names], dtype=np.int64)[codes]


def with_population_sums(settings: Settings, table: PopulationTable | None) -> Settings:
    """The settings with each year's sum as `population.counts`, unless they give their own."""
    if table is None or settings.population is None or settings.population.counts:
        return settings
    sums = {str(year): float(people) for year, people in table.rows.groupby("year")["population"].sum().items()}
    return settings.model_copy(update={"population": settings.population.model_copy(update={"counts": sums})})
