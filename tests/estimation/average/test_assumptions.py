from dataclasses import astuple, fields
from pathlib import Path

import pytest

from estimation.assumptions import Assumptions
from estimation.errors import InputError
from tests.estimation.average.tables import ANOPHTHALMIA, averaged, table_of

NAMES = [field.name for field in fields(Assumptions)]


def test_every_mistake_is_reported_at_once():
    with pytest.raises(InputError) as raised:
        Assumptions(heterogeneity=0.2, weak_dependence=(), strong_spread=-1, two_source_odds_ratios=(3, 1))
    named = [problem.split("`")[1] for problem in raised.value.problems]
    assert named == ["heterogeneity", "weak_dependence", "strong_spread", "two_source_odds_ratios"]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("value", [float("nan"), float("inf"), "0.5", None, True, [None, 1]])
def test_only_finite_numbers_are_taken(name, value):
    with pytest.raises(InputError, match=name):
        Assumptions(**{name: value})


def test_a_list_stands_for_a_tuple():
    assert {Assumptions(heterogeneity=[0, 1])} == {Assumptions(heterogeneity=(0, 1))}


@pytest.mark.parametrize("name", NAMES)
def test_every_assumption_moves_the_estimate(name):
    table = table_of(300, 200, 100) if name == "two_source_odds_ratios" else ANOPHTHALMIA
    default = getattr(Assumptions(), name)
    changed = tuple(value * 0.6 for value in default) if isinstance(default, tuple) else default * 0.6
    assert astuple(averaged(table, **{name: changed}).total) != astuple(averaged(table).total)


@pytest.mark.parametrize("name", NAMES)
def test_the_docs_state_every_assumption_with_its_default(name):
    default = getattr(Assumptions(), name)
    shown = f"[{', '.join(f'{value:g}' for value in default)}]" if isinstance(default, tuple) else f"{default:g}"
    page = Path(__file__).parents[3] / "docs/methods/interval.md"
    assert f"| `{name}` | `{shown}` |" in page.read_text(encoding="utf-8")
