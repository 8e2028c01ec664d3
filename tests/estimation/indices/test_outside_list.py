from dataclasses import astuple

import pytest

from estimation.indices.outside_list import outside_check
from reports.sentences import worded
from tests.estimation.reference_tables import cases, rounded

# r is the regional registers, and n the national sources. Ophthalmologists found 8 more there.
REGIONS = cases("rn", 8, r=25, n=29, rn=23)


def test_the_regional_analysis_matches_eurocat():
    # The report rounds the number missed to 32 first, and so prints 78.0% and 58.1%.
    check = worded(outside_check(REGIONS, captured_elsewhere=262, found=382, level=0.95))
    assert (check.both, check.list_only, check.primary_only, check.found) == (23, 25, 29, 85)
    assert rounded(astuple(check.there.missed)) == (32, 16, 62)
    assert round(check.there.completeness.estimate, 3) == 0.783
    assert round(check.carried_over.completeness.estimate, 3) == 0.583


def test_a_list_that_covers_everything_has_nothing_to_carry_over():
    check = worded(outside_check(REGIONS, captured_elsewhere=0, found=85, level=0.95))
    assert check.carried_over == check.there


@pytest.mark.parametrize(
    ("there", "reason"), [(cases("rn", r=5, n=9), "both on it"), (cases("rn", n=9), "what it covers")]
)
def test_no_overlap_gives_a_reason(there, reason):
    check = worded(outside_check(there, captured_elsewhere=100, found=120, level=0.95))
    assert reason in check.there.reason
    assert check.carried_over.total.estimate is None
