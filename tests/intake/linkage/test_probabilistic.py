"""Matching with Splink, on simulated lists and made-up people."""

import sys
from importlib.util import find_spec

import pytest

from benchmarks.linkage import accuracy
from benchmarks.simulated_lists import CAPTURE, write_lists
from estimation.errors import InputError

needs_splink = pytest.mark.skipif(find_spec("splink") is None, reason="the splink extra is not installed")
LINK = {"method": "probabilistic", "compare": ["first_name", "last_name", "postcode"]}
HEAD = "first_name,last_name,birth_date,sex,postcode / "
FEW = {
    "a": HEAD + "Jorun,Alvaro,1957-06-13,M,4710 / Mila,Borva,2001-02-13,F,4700 / Teno,Kasu,1980-03-21,M,1200",
    "b": HEAD + "Horun,Alvaro,1957-06-14,M,4710 / Tonu,Borva,2001-02-13,F,4700 / Rudi,Pelo,1944-12-30,M,9011",
}


@needs_splink
def test_training_finds_the_links_that_keys_miss_and_prints_nothing(register, capfd):
    truth = write_lists(register.folder, people=500, errors=0.05, seed=1)
    given = {"sources": list(CAPTURE), "extract": "*.csv"}
    on_keys = accuracy(register.write({}, **given).file, truth)
    weighed = accuracy(register.write({}, link=LINK, **given).file, truth)
    assert on_keys.recall < 0.9
    assert weighed.recall > 0.97
    assert weighed.precision > 0.97
    assert capfd.readouterr() == ("", "")


@needs_splink
def test_short_lists_use_typical_rates_and_twins_stay_doubtful(register):
    register.write(FEW, link=LINK)
    assert register.cases("case_apart") == ["a2 b2", "a3", "a4", "b3", "b4"]
    assert register.read().doubtful_pairs == 1
    assert "linkage_untrained" in register.notes()


def test_without_splink_the_message_says_how_to_get_it(register, monkeypatch):
    monkeypatch.setitem(sys.modules, "splink", None)
    with pytest.raises(InputError, match="`splink` extra"):
        register.write(FEW, link=LINK).read()


@needs_splink
def test_lists_with_no_pair_to_compare_are_left_as_they_are(register):
    lists = {"a": HEAD + "Teno,Kasu,,M,", "b": HEAD + "Rudi,Pelo,,M,"}
    assert register.write(lists, link=LINK).cases("case_joined") == ["a2", "b2"]
