"""Simulated registers in which one hospital is slow or loses cases, with every later receipt known."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from register.simulation import SimulatedRegister, simulate

UNIT, UNITS, CASES_A_YEAR = "Hospital 007", 16, 100
"""The hospital at fault has just so many true cases a year, and the others from half to one and a half times that."""
JULY, DECEMBER = date(2026, 7, 1), date(2026, 12, 15)


@dataclass(frozen=True)
class Trouble:
    """`lost` is the share of the hospital's cases that reach no source, from the year `lost_from` on.

    Delays are from the last menstrual period, as in the demo, or else about 45 days. Where units `differ`, their
    incidence does so by 10%, and by 5% more from year to year, and their delays by 20%.
    """

    taken: date = DECEMBER
    slower: float = 1
    lost: float = 0
    lost_from: int = 0
    from_pregnancy: bool = False
    differ: bool = False
    years: int = 4
    last_year: int = 2025
    """Of the cases in the extract. The year audited is always 2025."""
    cases_a_year: int = CASES_A_YEAR
    incidence: float = 1
    """The hospital's, as a multiple of the others'. It has the same cases from fewer births."""
    population_file: bool = True


@dataclass(frozen=True, eq=False)
class Troubled:
    """`register` holds the extract, and `to_come` counts the cases of 2025 that were found only after it."""

    register: SimulatedRegister
    population: pd.DataFrame
    to_come: int


def troubled(seed: int, trouble: Trouble) -> Troubled:
    random, names = np.random.default_rng([seed, 1]), [f"Hospital {number:03d}" for number in range(1, UNITS + 1)]
    years, faulty = np.arange(2026 - trouble.years, trouble.last_year + 1), names.index(UNIT)
    sizes = random.uniform(0.5, 1.5, UNITS)
    sizes[faulty] = 1
    spreads = random.normal(0, 0.1, UNITS) + random.normal(0, 0.05, (len(years), UNITS))
    rates = trouble.cases_a_year * sizes * np.exp(spreads * trouble.differ)
    # Twice the cases are drawn and then thinned, which leaves each year's number to chance.
    drawn = int(2 * rates.sum(axis=1).max())
    register = simulate(
        seed, cases_per_year=drawn, units=1, years=len(years), last_year=trouble.last_year, taken=date.max
    )
    rows = register.notifications
    case, first = pd.factorize(rows["case_id"])[0], ~rows["case_id"].duplicated()
    year = rows.loc[first, "lmp_date"].dt.year.to_numpy()
    unit = (random.random((len(year), 1)) * drawn > rates.cumsum(axis=1)[year - years[0]]).sum(axis=1)
    lost = (unit == faulty) & (year >= trouble.lost_from) & (random.random(len(year)) < trouble.lost)

    speeds = np.exp(random.normal(0, 0.2, UNITS + 1) * trouble.differ)
    speeds[faulty] *= trouble.slower
    unasked = (rows["report_type"] == "spontaneous").to_numpy()
    days = (rows["received"] - rows["lmp_date"]).dt.days
    event = days.where(unasked).groupby(rows["source"], observed=True).transform("min") * trouble.from_pregnancy
    delay = event + random.gamma(2, 12 if trouble.from_pregnancy else 22, len(rows)) * speeds[unit[case]]
    heard = delay.where(unasked).groupby(case).transform("min")
    delay = delay.where(unasked, np.maximum(np.maximum(heard, event), 150) + random.uniform(1, 30, len(rows)))
    rows = rows.assign(
        hospital=pd.Categorical.from_codes(np.where(unit < UNITS, unit, -1)[case], pd.Index(names)),
        received=rows["lmp_date"] + pd.to_timedelta(delay.astype(int), "D").astype("timedelta64[s]"),
    )[((unit < UNITS) & ~lost)[case]]

    arrived, audited = rows["received"] <= pd.Timestamp(trouble.taken), rows["lmp_date"].dt.year == 2025
    to_come = rows.loc[audited, "case_id"].nunique() - rows.loc[audited & arrived, "case_id"].nunique()
    sizes[faulty] /= trouble.incidence
    births = [
        (name, year, round(40 * trouble.cases_a_year * size))
        for year in years
        for name, size in zip(names, sizes, strict=True)
    ]
    return Troubled(
        replace(register, notifications=rows[arrived].reset_index(drop=True)),
        pd.DataFrame(births, columns=["hospital", "year", "population"]),
        to_come,
    )
