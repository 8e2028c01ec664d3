"""How often alerts are raised, rightly and wrongly, in simulated registers: `python -m benchmarks.units_alerts`."""

import argparse
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import pandas as pd
from tqdm import tqdm

from benchmarks.units_audit import Audit
from register.simulation import Stop, simulate
from results.units.alerts import find_alerts
from results.units.scope import find_scope
from results.units.timeline import lay_out

UNIT = "Hospital 007"
A_YEAR, HALF_A_YEAR = date(2025, 1, 1), date(2025, 7, 1)
DIFFERING = {"unit_spread": 0.3, "source_spread": 0.4}
LATE = {"taken": date(2026, 3, 31)}
"""Of the newest quarter's cases, no delivery has been reported yet; of the one before, very few."""
NO_RECEIPT = {
    "columns": {"case": "case_id", "source": "source", "label": "report_type", "unit": "hospital", "date": "lmp_date"}
}


@dataclass(frozen=True)
class Scenario:
    register: dict[str, Any]
    settings: dict[str, Any] = field(default_factory=dict)


def stopped(source: str, start: date, unit: str | None = UNIT, kept: float = 0, **register: Any) -> Scenario:
    return Scenario(DIFFERING | register | {"stop": Stop(source, unit, start, kept)})


SCENARIOS = {
    "steady, units alike": Scenario({}),
    "steady, units differ": Scenario(DIFFERING),
    "steady, 3,200 cases": Scenario(DIFFERING | {"cases_per_year": 3200}),
    "steady, newest quarters incomplete": Scenario(DIFFERING | LATE),
    "the same, no dates of receipt": Scenario(DIFFERING | LATE, NO_RECEIPT),
    "delivery downloads stop for a year": stopped("delivery_download", A_YEAR),
    "for 18 months, newest quarters incomplete": stopped("delivery_download", date(2024, 7, 1), **LATE),
    "delivery downloads stop for half a year": stopped("delivery_download", HALF_A_YEAR),
    "the same, 3,200 cases": stopped("delivery_download", HALF_A_YEAR, cases_per_year=3200),
    "delivery downloads fall by 75% for a year": stopped("delivery_download", A_YEAR, kept=0.25),
    "the same fall, 3,200 cases": stopped("delivery_download", A_YEAR, kept=0.25, cases_per_year=3200),
    "postnatal forms stop for a year": stopped("postnatal_form", A_YEAR),
    "postnatal forms stop everywhere for half a year": stopped("postnatal_form", HALF_A_YEAR, None),
}


@dataclass(frozen=True)
class Rates:
    """`caught` is a share of the units where a source did drop. The others are shares of audits."""

    caught: float | None
    false_drop: float
    any_low: float


def rates(scenario: Scenario, seeds: range) -> Rates:
    stop = scenario.register.get("stop")
    caught, false_drops, lows = [], 0, 0
    for seed in tqdm(seeds, leave=False, disable=None):
        audit = Audit.of(simulate(seed, **scenario.register), **scenario.settings)
        scope, period = find_scope(audit.cases, audit.settings.sources), audit.period
        found = find_alerts(
            scope.during(period),
            lay_out(scope, period, audit.settings, audit.timeliness),
            period,
            audit.settings.sources,
        )
        alerts = [(unit, alert) for unit, of_unit in zip(scope.units, found.by_unit, strict=True) for alert in of_unit]
        drops = {(unit, alert.source) for unit, alert in alerts if alert.code == "source_dropped"}
        true = {(unit, stop.source) for unit in scope.units if stop and stop.unit in (unit, None)}
        caught += [pair in drops for pair in true]
        false_drops += bool(drops - true)
        lows += any(alert.code == "source_low" for _, alert in alerts)
    return Rates(sum(caught) / len(caught) if caught else None, false_drops / len(seeds), lows / len(seeds))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replicates", type=int, default=60)
    parser.add_argument("--only", default="", help="run the rows whose name holds this text")
    arguments = parser.parse_args()
    seeds = range(arguments.replicates)
    table = {name: vars(rates(scenario, seeds)) for name, scenario in SCENARIOS.items() if arguments.only in name}
    print(f"{len(seeds)} simulated registers of 16 units and four years for each row")
    print(pd.DataFrame.from_dict(table, orient="index").round(3).to_string(na_rep=""))


if __name__ == "__main__":
    main()
