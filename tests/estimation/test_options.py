import pytest

from estimation.errors import InputError
from estimation.options import Options


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "chapmann"}, "Did you mean chapman?"),
        ({"method": "bayes", "interval": "pearson"}, "bayes has no pearson interval"),
        ({"method": "best", "interval": "pearson"}, "Choose from wald, profile, bootstrap"),
        ({"method": "best", "criterion": "dic"}, 'no criterion "dic"'),
        ({"terms": ("a:b",)}, "use one of: fixed"),
        ({"method": "fixed", "max_order": 2}, "--max-order"),
        ({"method": "best", "odds_ratio": 2}, "petersen, chapman"),
        ({"method": "chapman", "odds_ratio": 0}, "odds ratio is 0"),
        ({"method": "chapman", "odds_ratio": float("nan")}, "odds ratio is nan"),
        ({"method": "best", "replicates": 100}, "choose the bootstrap interval"),
        ({"method": "best", "max_order": 0}, "1 or more"),
        ({"level": 95}, "write 0.95"),
        ({"level": "0.95"}, "between 0 and 1"),
        ({"seed": -1}, "0 or more"),
        ({"min_source": 2.5}, "whole number"),
    ],
)
def test_a_mistake_says_what_to_do(options, message):
    with pytest.raises(InputError) as error:
        Options(**options)
    (problem,) = error.value.problems
    assert message in problem


def test_every_mistake_is_reported_at_once():
    with pytest.raises(InputError) as error:
        Options(method="m0", level=2, criterion="aic", interval="pearson")
    assert len(error.value.problems) == 3


def test_another_method_keeps_only_the_options_that_all_take():
    options = Options(method="best", level=0.9, seed=3, min_source=5, criterion="aic", interval="profile")
    assert options.for_method("bayes") == Options(method="bayes", level=0.9, seed=3, min_source=5)
    assert options.for_method("best") == options
