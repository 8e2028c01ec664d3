"""Quick versions of the benchmarks of delays."""

import pandas as pd
import pytest

from benchmarks.delays import SCENARIOS, outcome
from benchmarks.delays_real import TABLES, cut_offs, scores


@pytest.mark.parametrize("table", TABLES, ids=lambda table: table.file)
def test_real_cut_offs_are_held(peers, table):
    scored = scores(list(cut_offs(table, peers, window=4, every=1 if table.step == "quarter" else 3)))
    assert scored["held"] >= 0.85 and scored["error"] < 0.35 and scored["width"] < 3


@pytest.mark.parametrize(
    ("scenario", "alert"), [("six times as slow, dated by pregnancy, in July", "slow"), ("half always lost", "either")]
)
def test_simulated_troubles_are_caught(scenario, alert):
    told, trials = zip(*(outcome(seed, SCENARIOS[scenario]) for seed in range(5)), strict=True)
    rates = pd.DataFrame(told).mean()
    assert rates[alert] >= 0.8 and rates.get("lower", 0) == 0
    assert scores(list(trials))["held"] == 1
