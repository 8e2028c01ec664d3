import numpy as np

from estimation.units.shortfalls import Reporting, find_drops
from estimation.units.zeros import unreported_values


def drops(change, unsettled=0, units=4):
    """Two sources that each capture 20 of a unit's 40 cases in each of 12 quarters, until `change` alters that."""
    captures, cases = np.full((units, 2, 12), 20.0), np.full((units, 2, 12), 40.0)
    change(captures, cases)
    settled = np.tile(np.arange(12) < 12 - unsettled, (2, 1))
    return find_drops(Reporting(captures, cases, settled, np.zeros(cases.shape, dtype=bool)))


def test_a_stop_is_dated():
    found = drops(lambda captures, _: captures[1, 0, -3:].fill(0))
    assert found.quarters.tolist() == [[0, 0], [3, 0], [0, 0], [0, 0]]
    assert not found.everywhere.any()


def test_a_slight_fall_or_a_gap_that_has_ended_is_no_drop():
    assert not drops(lambda captures, _: captures[1, 0, -6:].fill(13)).quarters.any()
    assert not drops(lambda captures, _: captures[1, 0, 4:6].fill(0)).quarters.any()


def test_a_source_that_is_late_everywhere_has_not_dropped():
    assert not drops(lambda captures, _: captures[:, 0, -2:].fill(2), unsettled=2).quarters.any()
    assert not drops(lambda captures, _: captures[:, 0, -2:].fill(2), unsettled=2, units=1).quarters.any()


def test_the_same_fall_in_settled_quarters_is_a_drop_everywhere():
    found = drops(lambda captures, _: captures[:, 0, -2:].fill(2))
    assert found.quarters.tolist() == [[2, 0]] * 4
    assert found.everywhere.tolist() == [True, False]


def test_a_stop_shows_in_unsettled_quarters_when_the_other_units_have_reported():
    assert drops(lambda captures, _: captures[1, 0, -2:].fill(0), unsettled=2).quarters[1, 0] == 2


def test_a_unit_that_falls_silent_is_caught_and_one_with_less_work_is_not():
    def scaled(share):
        def change(captures, cases):
            captures[2, :, -4:] *= share
            cases[2, :, -4:] *= share

        return change

    assert drops(scaled(0)).quarters[2].tolist() == [4, 4]
    assert not drops(scaled(0.4)).quarters.any()


def test_a_share_diluted_by_cases_from_elsewhere_is_no_drop():
    assert not drops(lambda _, cases: cases[:, :, -4:].fill(120)).quarters.any()


def zeros(rows):
    """Each row: the values of two attributes (0 and 1, then 2 and 3), captured or not, and a count."""
    table = np.array(rows)
    return unreported_values(table[:, :2], np.ones(4, dtype=bool), table[:, 2] > 0, table[:, 3].astype(float))


def test_a_value_that_only_goes_with_a_structural_zero_is_not_listed():
    assert zeros([(0, 2, 0, 100), (0, 3, 0, 100), (1, 3, 1, 50), (1, 3, 0, 50)]) == [0]


def test_a_zero_needs_enough_cases_and_survives_a_miscoded_one():
    others = [(1, 2, 1, 50), (1, 2, 0, 50)]
    assert zeros([(0, 2, 0, 10), *others]) == []
    assert zeros([(0, 2, 0, 400), (0, 2, 1, 1), *others]) == [0]
    assert zeros([(0, 2, 0, 400), (0, 2, 1, 20), *others]) == []
