"""The figures that registers quote beside completeness, as they are stored and shown."""

from dataclasses import dataclass
from typing import Literal

from estimation.result import Caveat, Interval
from estimation.sensitivity.result import Figures

Measure = Literal["prevalence", "incidence"]
PER = 100_000


@dataclass(frozen=True)
class Prevalence:
    """Cases for each `per` of the population. The corrected figures are empty where the total is not estimable.

    The limits of `found` allow for chance in the number of cases, those of `corrected` for doubt about the
    missing cases, and those of `corrected_with_chance` for both.
    """

    stratum: dict[str, str]
    measure: Measure
    population: float
    per: int
    found: Interval
    corrected: Interval
    corrected_with_chance: Interval


@dataclass(frozen=True)
class DeathCertificateOnly:
    """The cases that the register knows from death certificates alone, and their share of those found.

    `before_asking` adds the cases that other sources told of only once they were asked.
    """

    cases: int
    share: Interval
    before_asking: int


@dataclass(frozen=True)
class MortalityRatio:
    """Deaths from the condition for each case found, and for each case of the estimated total."""

    stratum: dict[str, str]
    deaths: float
    found: Interval
    corrected: Interval


@dataclass(frozen=True)
class OutsideCheck:
    """An independent list against the primary sources pooled, in the part of the register that it covers.

    `carried_over` is the whole register, if the primary sources do as well elsewhere as they do there.
    """

    source: str
    both: int
    list_only: int
    primary_only: int
    found: int
    there: Figures
    carried_over: Figures


@dataclass(frozen=True)
class Indices:
    """Each is there only when the settings give what it needs. The whole register comes before the strata."""

    prevalence: tuple[Prevalence, ...] = ()
    death_certificate_only: DeathCertificateOnly | None = None
    mortality: tuple[MortalityRatio, ...] = ()
    outside_list: OutsideCheck | None = None
    left_out: tuple[Caveat, ...] = ()
    """What the settings ask for that could not be worked out, and why."""
