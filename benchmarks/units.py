"""How near the units' figures come to the truth of simulated registers: `python -m benchmarks.units`."""

import argparse
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from tqdm import tqdm

from benchmarks.units_audit import Audit
from register.simulation import simulate

DIFFERING = {"unit_spread": 0.5, "source_spread": 0.5}
SCENARIOS: dict[str, dict[str, Any]] = {
    "units differ, 800 cases": DIFFERING,
    "units differ, 3,200 cases": DIFFERING | {"cases_per_year": 3200},
    "units differ a little, 800": {"unit_spread": 0.25, "source_spread": 0.25},
    "units differ a little, 3,200": {"unit_spread": 0.25, "source_spread": 0.25, "cases_per_year": 3200},
    "units and cases differ, 800": DIFFERING | {"case_spread": 0.7},
    "units and cases differ, 3,200": DIFFERING | {"case_spread": 0.7, "cases_per_year": 3200},
    "units alike, 800": {},
    "units alike, 3,200": {"cases_per_year": 3200},
}


@dataclass(frozen=True)
class Score:
    """Shares of the units that have a figure. The truth is the share of a unit's cases that were in fact found.

    `error_ratio` is the root-mean-square error over that of giving every unit the register's figure, and
    `chance_ratio` the same against the unit's underlying chance of finding a case, which leaves out the year's luck.
    """

    coverage: float
    width: float
    error: float
    error_ratio: float
    chance_ratio: float
    flagged: float
    outside_funnel: float


def score(scenario: dict[str, Any], seeds: range, method: str = "average") -> Score:
    units = pd.concat(_units(scenario, seed, method) for seed in tqdm(seeds, leave=False, disable=None))

    def error(figure: str, truth: str) -> float:
        return float(np.sqrt(((units[figure] - units[truth]) ** 2).mean()))

    return Score(
        coverage=units["completeness"].between(units["lower"], units["upper"]).mean(),
        width=(units["upper"] - units["lower"]).mean(),
        error=error("estimate", "completeness"),
        error_ratio=error("estimate", "completeness") / error("register", "completeness"),
        chance_ratio=error("estimate", "chance") / error("register", "chance"),
        flagged=units["flagged"].mean(),
        outside_funnel=units["outside"].mean(),
    )


def _units(scenario: dict[str, Any], seed: int, method: str) -> pd.DataFrame:
    register = simulate(seed, years=1, **scenario)
    audit = Audit.of(register, method=method)
    figures = {
        unit.unit: {
            **vars(unit.completeness),
            "register": audit.whole.completeness.estimate,
            "flagged": unit.comparison != "in line",
            "outside": unit.funnel is not None and unit.funnel.position != "within",
        }
        for unit in audit.feedback()[0]
        if unit.status == "ok"
    }
    return pd.DataFrame.from_dict(figures, orient="index").join(register.truth(audit.period))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replicates", type=int, default=30)
    parser.add_argument("--method", default="average", help="of the register's own estimate")
    parser.add_argument("--only", default="", help="run the rows whose name holds this text")
    arguments = parser.parse_args()
    seeds = range(arguments.replicates)
    scores = {
        name: vars(score(scenario, seeds, arguments.method))
        for name, scenario in SCENARIOS.items()
        if arguments.only in name
    }
    print(f"{len(seeds)} simulated registers of 16 units for each row")
    print(pd.DataFrame.from_dict(scores, orient="index").round(3).to_string())


if __name__ == "__main__":
    main()
