"""How often the figures of 40 rare conditions hold the truth: each one's own, and the pooled one.

The registers are simulated. The simulator's units stand in for diagnosis codes, so the codes differ as units do.
"""

import argparse
import sys
from collections.abc import Iterator
from typing import Any

from benchmarks.coverage_score import Score
from benchmarks.units_audit import Audit
from estimation.methods import estimate_table
from estimation.result import Interval
from estimation.units.strata import with_pooled_tables
from register.simulation import simulate
from register.strata import build_strata
from register.text import UNKNOWN
from results.units.pooled import with_pooled

CODES = 40
COVERAGE = 0.9
DIFFERING = {"unit_spread": 0.5, "source_spread": 0.5}
SCENARIOS: dict[str, dict[str, Any]] = {
    "codes differ, 5 cases each": DIFFERING | {"cases_per_year": 5 * CODES},
    "codes differ, 20 cases each": DIFFERING | {"cases_per_year": 20 * CODES},
    "codes differ, 80 cases each": DIFFERING | {"cases_per_year": 80 * CODES},
    "codes and cases differ, 20 each": DIFFERING | {"cases_per_year": 20 * CODES, "case_spread": 0.7},
    "codes alike, 20 each": {"cases_per_year": 20 * CODES},
}
COLUMNS = ("own", "pooled in an audit", "pooled by `estimate`")


def score(scenario: dict[str, Any], seeds: range) -> dict[str, Score]:
    rows = [row for seed in seeds for row in _scores(scenario, seed)]
    return dict(zip(COLUMNS, map(Score.mean, zip(*rows, strict=True)), strict=True))


def _scores(scenario: dict[str, Any], seed: int) -> Iterator[list[Score]]:
    register = simulate(seed, units=CODES, years=1, **scenario)
    columns = {"case": "case_id", "source": "source", "label": "report_type", "date": "lmp_date"}
    audit = Audit.of(register, columns=columns, strata=["hospital"], feedback={})
    options, truth = audit.settings.options, register.truth(audit.period)["completeness"]
    strata = build_strata(audit.cases.during(audit.period), audit.settings)
    whole, *own = (estimate_table(stratum.table, options, stratum.values) for stratum in strata)
    _, *in_audit = with_pooled([whole, *own], strata, audit.feedback()[1], audit.settings)
    from_tables = with_pooled_tables(own, [stratum.table for stratum in strata[1:]], whole, options)
    for one, other in zip(in_audit, from_tables, strict=True):
        # A code with one or two cases is withheld, and counted under this name.
        if one.stratum["hospital"] == UNKNOWN:
            continue
        figures = (one.completeness, one.pooled or Interval(), other.pooled or Interval())
        yield [Score.of(figure, truth[one.stratum["hospital"]]) for figure in figures]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.pooled", description=__doc__)
    parser.add_argument("--replicates", type=int, default=20)
    seeds = range(parser.parse_args().replicates)
    print(f"| register | own: no figure | {' | '.join(f'{name}: held, width' for name in COLUMNS)} |")
    print("| --- |" + " ---: |" * (1 + len(COLUMNS)))
    met = True
    for name, scenario in SCENARIOS.items():
        own, *pooled = score(scenario, seeds).values()
        cells = " | ".join(f"{one.coverage:.0%}, {one.width:.0f}" for one in (own, *pooled))
        print(f"| {name} | {own.declined:.0%} | {cells} |", flush=True)
        met &= all(one.coverage >= COVERAGE for one in pooled)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
