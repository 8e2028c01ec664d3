"""A simulated anomaly register of known size, shaped like the one in Part 2 of the EUROCAT report (2006).

Sources are drawn one after another, each leaning on those before it, so the cases follow no log-linear model exactly.
"""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from numpy.typing import NDArray

from register.notifications import SOLICITED, SPONTANEOUS
from register.period import ALL, Period, quarter_name

QUARTERS_IN_PERIOD = 4
SOLICITED_SHARE = 0.3
"""How often the register asks, and is answered by, a source that could know a case and has not told of it."""

ATTRIBUTES = {
    "chromosomal": ("no", "yes"),
    "diagnosis": ("postnatal", "prenatal"),
    "outcome": ("live", "dead"),
    "visible": ("no", "yes"),
}


@dataclass(frozen=True)
class _Source:
    """`effects` add to the log odds of capture, for an attribute's second value or a capture by an earlier source."""

    name: str
    log_odds: float
    days: int
    """From the last menstrual period to the event that it reports."""
    needs: str | None = None
    effects: dict[str, float] = field(default_factory=dict)


_SOURCES = (
    _Source("local_ultrasound", -0.85, 140, "diagnosis", {"visible": 0.3}),
    _Source("specialist_ultrasound", -1.5, 155, "diagnosis", {"local_ultrasound": 0.7, "outcome": 0.3}),
    _Source("cytogenetics", 1.4, 130, "chromosomal", {"diagnosis": 0.3}),
    _Source("delivery_download", -0.85, 270, None, {"visible": 0.7, "outcome": -0.1}),
    _Source("postnatal_form", -1.6, 280, None, {"visible": 0.3, "outcome": -0.4, "delivery_download": 0.5}),
    _Source("death_report", -0.2, 200, "outcome", {"visible": 0.2, "specialist_ultrasound": 0.3}),
)
SOURCES = tuple(source.name for source in _SOURCES)


@dataclass(frozen=True)
class Stop:
    """From the case date `start`, a source sends unasked only a share `kept` of what it did. No `unit` means all."""

    source: str
    unit: str | None
    start: date
    kept: float = 0.0


@dataclass(frozen=True)
class Mislabelling:
    """This `share` of the solicited notifications is entered as spontaneous. No `source` or `unit` means all."""

    share: float = 1.0
    source: str | None = None
    unit: str | None = None


@dataclass(frozen=True, eq=False, repr=False)
class SimulatedRegister:
    """`notifications` is the extract. `cases` is the truth, a row for each case whether found or not.

    Its columns: the attributes, `unit`, `quarter`, `chance` (of being found in the end) and `found` (in the extract).
    """

    notifications: pd.DataFrame
    cases: pd.DataFrame

    def truth(self, period: Period = ALL) -> pd.DataFrame:
        """For each unit its true `total`, the cases `found`, their ratio `completeness`, and the mean `chance`."""
        cases = self.cases if period.quarters is None else self.cases[self.cases["quarter"].isin(period.quarters)]
        units = cases.groupby("unit", observed=False)
        return units.agg(
            total=("found", "size"), found=("found", "sum"), completeness=("found", "mean"), chance=("chance", "mean")
        )

    @property
    def true_totals(self) -> dict[str, int]:
        """The true number of cases in `all` and in each period of four quarters."""
        windows = self.cases.groupby("quarter").size().rolling(QUARTERS_IN_PERIOD, min_periods=1).sum()
        totals = {quarter_name(quarter): int(total) for quarter, total in zip(windows.index, windows, strict=True)}
        return {ALL.name: len(self.cases), **totals}

    def write(self, folder: Path, **settings: object) -> Path:
        """Write `extract.csv` and `register.yaml`, and return the path of the second. `settings` replace its keys."""
        folder.mkdir(parents=True, exist_ok=True)
        self.notifications.to_csv(folder / "extract.csv", index=False, lineterminator="\n")
        file = folder / "register.yaml"
        file.write_text(yaml.safe_dump(self.settings | settings, sort_keys=False), encoding="utf-8")
        return file

    @property
    def settings(self) -> dict[str, object]:
        return {
            "name": "Simulated Anomaly Register",
            "simulated": True,
            "extract": "extract.csv",
            "columns": {
                "case": "case_id",
                "source": "source",
                "label": "report_type",
                "unit": "hospital",
                "date": "lmp_date",
                "received": "received",
            },
            "sources": [*SOURCES[:-1], {"name": SOURCES[-1], "deaths": True, "only": {"outcome": "dead"}}],
            "strata": [*ATTRIBUTES, ["outcome", "visible"]],
            "period": {"quarters": QUARTERS_IN_PERIOD, "lag_quarters": 3},
            "feedback": {"shares": [{"name": "Prenatal detection rate", "where": {"diagnosis": "prenatal"}}]},
            "true_totals": self.true_totals,
        }


def simulate(
    seed: int = 0,
    *,
    cases_per_year: int = 800,
    units: int = 16,
    years: int = 4,
    last_year: int = 2025,
    unit_spread: float = 0.0,
    source_spread: float = 0.0,
    case_spread: float = 0.0,
    stop: Stop | None = None,
    wait: int = 0,
    mislabelling: Mislabelling | None = None,
    taken: date | None = None,
) -> SimulatedRegister:
    """Simulate `years` of cases. Each true case makes about 2 notifications.

    The spreads are standard deviations of the log odds of capture: between units, between the sources of one unit,
    and between cases. The extract holds what had arrived by `taken`; by default nearly all, 15 December a year on.
    The register asks for no case until `wait` days after its date.
    """
    random = np.random.default_rng(seed)
    size = cases_per_year * years
    first, last = np.datetime64(f"{last_year - years + 1}-01-01"), np.datetime64(f"{last_year}-12-31")
    dates = np.sort(first + random.integers(0, (last - first).astype(int) + 1, size))
    names = [f"Hospital {number:03d}" for number in range(1, units + 1)]
    weights = random.uniform(0.5, 1.5, units)
    unit = random.choice(units, size, p=weights / weights.sum())
    has = _attributes(random, random.normal(0, 0.3, units)[unit])

    unit_effects = random.normal(0, unit_spread, (units, 1)) + random.normal(0, source_spread, (units, len(SOURCES)))
    kept = np.ones((size, len(SOURCES)))
    if stop:
        there = unit == names.index(stop.unit) if stop.unit else True
        kept[there & (dates >= np.datetime64(stop.start)), SOURCES.index(stop.source)] = stop.kept
    could = np.column_stack([has[source.needs] if source.needs else np.ones(size, bool) for source in _SOURCES])
    shifts = unit_effects[unit] + random.normal(0, case_spread, (size, 1))
    captured, chance = _captures(random, has, shifts, kept * could)

    asked = could & ~captured & captured.any(axis=1, keepdims=True) & (random.random(could.shape) < SOLICITED_SHARE)
    received = dates[:, None] + _days_to_receipt(random, captured, wait)
    arrived = (captured | asked) & (received <= np.datetime64(taken or date(last_year + 1, 12, 15)))
    if mislabelling:
        wrong = random.random(asked.shape) < mislabelling.share
        wrong &= [mislabelling.source in (None, source) for source in SOURCES]
        asked &= ~(wrong & np.array([mislabelling.unit in (None, name) for name in names])[unit, None])
    cases = pd.DataFrame(
        {
            **{
                name: pd.Categorical.from_codes(has[name].astype(int), pd.Index(values))
                for name, values in ATTRIBUTES.items()
            },
            "unit": pd.Categorical.from_codes(unit, pd.Index(names)),
            "quarter": 1970 * 4 + dates.astype("datetime64[M]").astype(int) // 3,
            "chance": chance,
            "found": arrived.any(axis=1),
        }
    )
    case, source = np.nonzero(arrived)
    notifications = pd.DataFrame(
        {
            "case_id": "SIM" + pd.Series(case + 1).astype(str).str.zfill(7),
            "source": pd.Categorical.from_codes(source, pd.Index(SOURCES)),
            "report_type": pd.Categorical.from_codes(asked[arrived].astype(int), pd.Index([SPONTANEOUS, SOLICITED])),
            "hospital": cases["unit"].array[case],
            "lmp_date": dates[case],
            "received": received[arrived],
            **{name: cases[name].array[case] for name in ATTRIBUTES},
        }
    )
    return SimulatedRegister(notifications, cases)


def _attributes(random: np.random.Generator, referral: NDArray[np.float64]) -> dict[str, NDArray[np.bool_]]:
    """Whether each case has each attribute's second value. Units with a high `referral` see the graver cases."""

    def draw(log_odds: NDArray[np.float64]) -> NDArray[np.bool_]:
        return random.random(len(referral)) < _chance(log_odds)

    chromosomal = draw(referral - 1.05)
    visible = draw(0.3 + 0.4 * chromosomal)
    prenatal = draw(referral + 0.2 + 0.6 * chromosomal + 0.4 * visible)
    dead = draw(-1.9 + 2.3 * prenatal + 1.1 * chromosomal)
    return {"chromosomal": chromosomal, "diagnosis": prenatal, "outcome": dead, "visible": visible}


def _captures(
    random: np.random.Generator,
    has: dict[str, NDArray[np.bool_]],
    shifts: NDArray[np.float64],
    kept: NDArray[np.float64],
) -> tuple[NDArray[np.bool_], NDArray[np.float64]]:
    """Which sources capture each case, and its chance that any does."""
    captured: dict[str, NDArray[np.bool_]] = {}
    missed = np.ones(len(shifts))
    for position, source in enumerate(_SOURCES):
        alone = (
            source.log_odds
            + shifts[:, position]
            + sum(size * has.get(name, 0) for name, size in source.effects.items())
        )
        led = alone + sum(size * captured.get(name, 0) for name, size in source.effects.items())
        captured[source.name] = random.random(len(shifts)) < _chance(led) * kept[:, position]
        missed *= 1 - _chance(alone) * kept[:, position]
    return np.column_stack(list(captured.values())), 1 - missed


def _days_to_receipt(random: np.random.Generator, captured: NDArray[np.bool_], wait: int) -> NDArray[np.int64]:
    """A request goes out only after the case's first spontaneous notification, the event and the wait."""
    unasked = np.array([source.days for source in _SOURCES]) + random.gamma(2, 12, captured.shape).astype(int)
    heard = np.where(captured, unasked, unasked.max()).min(axis=1, keepdims=True)
    return np.where(
        captured, unasked, np.maximum(unasked, heard).clip(min=wait) + random.integers(1, 30, captured.shape)
    )


def _chance(log_odds: NDArray[np.float64]) -> NDArray[np.float64]:
    return 1 / (1 + np.exp(-log_odds))
