"""Whatever the counts, however few, every unit gets a result that can be stored and adds up."""

import json
from dataclasses import asdict, replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from register.simulation import SOURCES, simulate
from tests.results.units.registers import feedback

REGISTER = simulate(cases_per_year=10, years=1)


def scrambled(random, cases, rows, sources, units, quarters):
    """Rows with no structure but what chance gives them. Lopsided weights leave many counts at zero."""

    def drawn(values, size):
        return np.array(values, dtype=object)[random.choice(len(values), size, p=random.dirichlet([0.6] * len(values)))]

    case = random.integers(0, cases, rows)
    dates = (pd.Timestamp("2025-12-01") - pd.to_timedelta(91 * random.integers(0, quarters, cases), "D"))[case]
    return pd.DataFrame(
        {
            "case_id": case,
            "source": drawn(SOURCES[:sources], rows),
            "report_type": random.choice(["spontaneous", "solicited"], rows, p=[0.9, 0.1]),
            "hospital": drawn([None, *(f"Unit {number}" for number in range(units))], cases)[case],
            "lmp_date": dates,
            "received": dates + pd.to_timedelta(random.integers(-5, 400, rows), "D"),
            "outcome": drawn(["live", "dead", None], cases)[case],
            "visible": drawn(["no", "yes"], cases)[case],
        }
    )


@given(
    seed=st.integers(0, 10**6),
    cases=st.sampled_from([1, 3, 20, 80, 400]),
    each=st.sampled_from([1, 2, 12]),
    sources=st.integers(2, 5),
    units=st.sampled_from([1, 2, 5, 30]),
    quarters=st.sampled_from([1, 3, 24]),
)
def test_any_counts_give_finite_results_that_add_up(seed, cases, each, sources, units, quarters):
    rows = scrambled(np.random.default_rng(seed), cases, cases * each, sources, units, quarters)
    named = [{"name": SOURCES[0], "only": {"outcome": "dead"}} if seed % 2 else SOURCES[0], *SOURCES[1:sources]]
    results, model, whole = feedback(
        replace(REGISTER, notifications=rows),
        "all",
        sources=named,
        strata=["outcome", "visible"],
        feedback={},
        units=["Listed"],
        method="m0",
    )
    json.dumps([asdict(result) for result in (model, *results.values())], allow_nan=False)
    assert sum(unit.found for unit in results.values()) + model.no_unit == whole.found
    assert all((unit.status == "ok") == (unit.reason is None) for unit in results.values())
    if model.sum:
        parts = model.sum
        assert parts.units_total + parts.small_units_total + parts.no_unit_total == pytest.approx(whole.total.estimate)
    for unit in results.values():
        if unit.status == "ok":
            assert 0 <= unit.missing.lower <= unit.missing.estimate
            assert 0 < unit.completeness.estimate <= unit.completeness.upper <= 1
