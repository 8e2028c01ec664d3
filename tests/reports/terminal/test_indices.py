from estimation.indices.outside_list import outside_check
from estimation.indices.result import DeathCertificateOnly, Indices, MortalityRatio
from estimation.result import Caveat, Interval
from reports.terminal.blocks import as_text
from reports.terminal.indices import indices_blocks
from tests.estimation.reference_tables import cases


def test_each_index_is_put_into_words():
    indices = Indices(
        death_certificate_only=DeathCertificateOnly(8, Interval(0.1, 0.044, 0.188), before_asking=13),
        mortality=(MortalityRatio({}, 27, Interval(0.45, 0.27, 0.72), Interval()),),
        outside_list=outside_check(cases("rn", 8, r=25, n=29, rn=23), 262, 382, 0.95),
        left_out=(Caveat("prevalence", "No count for this period."),),
    )
    text = " ".join(as_text(indices_blocks(indices)).split())
    assert "8 cases from a death certificate only: 10.0% (4.4% to 18.8%) of those found. It traced 5 more" in text
    assert "27 0.45 (0.27 to 0.72)" in text
    assert "It has 25 that they lack, and lacks 29 of theirs" in text
    assert "there is 78.3%" in text
    assert "whole register is 58.3%" in text
    assert text.endswith("No count for this period.")


def test_no_indices_print_nothing():
    assert indices_blocks(Indices()) == []
