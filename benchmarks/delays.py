"""Late cases and cases that reach no source, in simulated registers: `python -m benchmarks.delays`."""

import argparse
from datetime import date

import pandas as pd
from tqdm import tqdm

from benchmarks.delays_real import scores
from benchmarks.delays_registers import JULY, UNIT, Trouble, troubled
from benchmarks.units_audit import Audit
from register.population import PopulationTable
from results.expected import expected_cases
from results.lateness import allowing_for_lateness

APRIL = date(2026, 4, 1)
SCENARIOS = {
    "steady, in April": Trouble(APRIL),
    "six times as slow, in July": Trouble(JULY, slower=6),
    "40% lost from this year": Trouble(lost=0.4, lost_from=2025),
    "half always lost": Trouble(lost=0.5),
    "40% lost from this year, units differ": Trouble(lost=0.4, lost_from=2025, differ=True),
    "40% lost from this year, incidence a quarter higher": Trouble(lost=0.4, lost_from=2025, incidence=1.25),
    "40% lost from this year, no population file": Trouble(lost=0.4, lost_from=2025, population_file=False),
    "40% lost from this year, 100 found a year": Trouble(lost=0.4, lost_from=2025, cases_a_year=127),
    "steady, units differ, in April": Trouble(APRIL, differ=True),
    "half always lost, units differ": Trouble(lost=0.5, differ=True),
    "six times as slow, dated by pregnancy, in July": Trouble(JULY, slower=6, from_pregnancy=True),
    "40% lost from this year, with next year's cases": Trouble(lost=0.4, lost_from=2025, last_year=2026),
    "steady, dated by pregnancy, in July": Trouble(JULY, from_pregnancy=True),
    "steady, 25 cases a year, in April": Trouble(APRIL, cases_a_year=25),
    "steady, with next year's cases": Trouble(last_year=2026),
    "steady, no population file, in April": Trouble(APRIL, population_file=False),
}
CLOSE_CALLS = {"40% lost from this year": 5, "steady, units differ, in April": 5}
"""These rows lie near their targets, so they get this many times the replicates."""


def outcome(seed: int, trouble: Trouble) -> tuple[dict[str, bool], tuple[float, ...]]:
    """What the hospital was told and whether any alert was false; and the cases to come, beside their estimate."""
    made = troubled(seed, trouble)
    audit = Audit.of(made.register, strata=[])
    rows = made.population.rename(columns={"hospital": "unit"}).assign(line=made.population.index + 2)
    table = PopulationTable("births.csv", rows, rows[[]]) if trouble.population_file else None
    timeliness = audit.timeliness
    whole, units = expected_cases(audit.cases, audit.period, timeliness, table, audit.settings)
    alerts = {(delay.unit, "slow") for delay in timeliness.units if delay.slow}
    for name, cases in (units | {"": whole}).items():
        comparisons = {"cases_fell": cases.by_history, "fewer_than_expected": cases.by_population}
        alerts |= {(name, code) for code, comparison in comparisons.items() if comparison and comparison.low}
    true = {(UNIT, "slow")} if trouble.slower > 1 else set()
    true |= (
        {(UNIT, "fewer_than_expected"), *[(UNIT, "cases_fell")] * bool(trouble.lost_from)} if trouble.lost else set()
    )
    told = {code: (UNIT, code) in alerts for code in ("slow", "cases_fell", "fewer_than_expected")}
    told |= {"either": told["cases_fell"] or told["fewer_than_expected"], "false alert": bool(alerts - true)}
    if trouble.slower > 1:
        [unit], [delay] = (
            [each for each in part if each.unit == UNIT] for part in (audit.feedback()[0], timeliness.units)
        )
        told["lower"] = allowing_for_lateness(unit, delay, timeliness, 0).comparison == "lower"
    due = timeliness.still_to_come
    return told, (made.to_come, due.estimate, due.lower, due.upper)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replicates", type=int, default=400)
    parser.add_argument("--seed", type=int, default=30_000, help="the first; those under 30,000 served for tuning")
    parser.add_argument("--only", default="", help="run the rows whose name holds this text")
    arguments = parser.parse_args()
    print("Simulated registers of 16 units, with three years before the one audited")
    for name, trouble in SCENARIOS.items():
        if arguments.only in name:
            seeds = range(arguments.seed, arguments.seed + arguments.replicates * CLOSE_CALLS.get(name, 1))
            outcomes = [outcome(seed, trouble) for seed in tqdm(seeds, leave=False, disable=None)]
            told, trials = zip(*outcomes, strict=True)
            figures = scores(list(trials)) | pd.DataFrame(told).mean().to_dict()
            print(f"{name}\n ", ", ".join(f"{key} {round(value, 3):g}" for key, value in figures.items()), flush=True)


if __name__ == "__main__":
    main()
