"""From a period's cases to one capture table for each stratum."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from estimation.errors import InputError
from estimation.table import CaptureTable
from register.cases import Cases
from register.counting import build_cases, quarters_of, usable
from register.notifications import Notifications
from register.period import NO_QUARTER, Period, quarter_name
from register.settings import Settings
from register.settings.sources import Source
from register.settings.strata import Stratification

MAX_STRATA = 1000


@dataclass(frozen=True)
class Stratum:
    """`stratification` is its place under `strata` in the settings; the whole register has none."""

    values: dict[str, str]
    table: CaptureTable
    stratification: int | None = None


def cases_of_period(cases: Cases, period: Period, settings: Settings) -> Cases:
    chosen = cases.during(period)
    if chosen.found:
        return chosen
    if period.quarters is None:
        raise InputError(f"{settings.file.name}: the extract holds no cases. Check `extract` and the export.")
    dated = cases.groups.loc[cases.groups["quarter"] != NO_QUARTER, "quarter"]
    advice = "No case in the extract has a date: use --period all."
    if len(dated):
        first, last = quarter_name(int(dated.min())), quarter_name(int(dated.max()))
        advice = f"The extract's cases run from {first} to {last}: try --period {last} or --period all."
    raise InputError(f"The period {period.name} ({period.start} to {period.end}) has no cases. {advice}")


def refuse_empty_period(notifications: Notifications, period: Period, settings: Settings) -> None:
    """The error of `cases_of_period`, early. Cases are counted only if no row at all is dated in the period."""
    rows = notifications.rows
    counted = usable(rows) & (rows["count"].to_numpy() > 0)
    if period.quarters is not None:
        counted &= np.isin(quarters_of(rows["date"]), period.quarters)
    if not counted.any():
        cases_of_period(build_cases(notifications, settings), period, settings)


def build_strata(cases: Cases, settings: Settings) -> list[Stratum]:
    """The whole register first, then each stratum that has cases."""
    strata = [Stratum({}, model_table(cases, settings))]
    for place, stratification in enumerate(settings.strata):
        subset = cases.select(cases.meeting(stratification.within))
        by = list(dict.fromkeys(stratification.by))
        kinds = subset.attributes.groupby(by, observed=True).ngroup().to_numpy()
        numbers, first_rows = np.unique(kinds, return_index=True)
        if len(strata) + len(numbers) > MAX_STRATA + 1:
            raise InputError(
                f"{settings.file.name}: `strata` gives more than {MAX_STRATA:,} strata; {' by '.join(by)} alone gives "
                f"{len(numbers):,}. Cross fewer attributes, or group their values under `attributes`."
            )
        for number, row in zip(numbers, first_rows, strict=True):
            values = subset_name(stratification) | {name: str(subset.attributes[name].iloc[row]) for name in by}
            strata.append(Stratum(values, model_table(subset.select(kinds == number), settings), place))
    return strata


def subset_name(stratification: Stratification) -> dict[str, str]:
    return {attribute: " or ".join(values) for attribute, values in stratification.within.items()}


def model_table(cases: Cases, settings: Settings, pattern: str = "captured") -> CaptureTable:
    """The cases' table, with a retired source and its successor as one.

    The two can never share a case, which a model would take for a sign that very many cases are missed.
    """
    table = cases.table(pattern)
    captures = table.captures
    groups = [[place] for place in range(len(table.sources))]
    for earlier, later in combinations(groups.copy(), 2):
        pairs = [(one, other) for one in earlier for other in later]
        if pairs and all(
            captures[one] and captures[other] and _never_together(settings.sources[one], settings.sources[other])
            for one, other in pairs
        ):
            earlier.extend(later)
            later.clear()
    return table if all(groups) else table.grouped([group for group in groups if group])


def _never_together(one: Source, other: Source) -> bool:
    return any(a.until and b.start and a.until < b.start for a, b in ((one, other), (other, one)))
