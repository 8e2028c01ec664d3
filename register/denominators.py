"""Looking up the population or the deaths of a period and stratum."""

from collections.abc import Sequence

from register.period import Period
from register.settings import Settings
from register.settings.indices import USUAL, OutsideCounts
from register.text import spelling_key


def count_for(given: OutsideCounts, stratum: dict[str, str], period: Period, settings: Settings) -> float | None:
    """None where the settings give none. A count is never borrowed from another period or stratum."""
    if not stratum:
        return _during(given.counts, period, settings)
    listed = (entry.counts for entry in given.strata if _key(entry.stratum) == _key(stratum))
    return _during(next(listed, {}), period, settings)


def unused_strata(given: OutsideCounts, strata: Sequence[dict[str, str]]) -> list[dict[str, str]]:
    """The strata that the settings give counts for, and that are none of `strata`."""
    known = [_key(stratum) for stratum in strata]
    return [entry.stratum for entry in given.strata if _key(entry.stratum) not in known]


def _key(stratum: dict[str, str]) -> dict[str, str]:
    return {spelling_key(attribute): spelling_key(value) for attribute, value in stratum.items()}


def _during(counts: dict[str, float], period: Period, settings: Settings) -> float | None:
    if period.name in counts:
        return counts[period.name]
    if period.quarters is None:
        # Where cases have dates, `all` spans many periods, and one period's count would be far too small.
        return counts.get(USUAL) if settings.columns.date is None else None
    years = [str(quarter // 4) for quarter in period.quarters]
    if all(year in counts for year in years):
        return sum(counts[year] for year in years) / 4
    return counts.get(USUAL)
