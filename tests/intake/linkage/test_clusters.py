"""What must hold of the cases whatever the records are."""

from itertools import combinations

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from intake.linkage.clusters import Decision, cluster
from intake.linkage.deterministic import match_on_keys
from intake.linkage.fields import Keys, field_named
from intake.linkage.profiles import profiles_of
from intake.linkage.written_names import WrittenName

FIELDS = tuple(map(field_named, ("initials", "birth_date", "sex", "hospital_number")))
KEYS = Keys((FIELDS[:3], FIELDS[3:]), FIELDS)
RECORDS = st.lists(
    st.tuples(
        st.sampled_from(["ja", "ha", "pl", ""]),
        st.sampled_from(["19570613", "19570614", "19601125", ""]),
        st.sampled_from(["male", "female"]),
        st.sampled_from(["100", "275", "", ""]),
    ),
    min_size=2,
    max_size=14,
    unique=True,
)


def linked(records, different=()):
    values = pd.DataFrame(records, columns=[field.name for field in FIELDS])
    profiles = profiles_of(
        values, np.full(len(records), "a", dtype=object), KEYS, [WrittenName()] * len(records), pd.DataFrame()
    )
    decisions = [Decision(*profiles.of_record[list(pair)].tolist(), same=False, line=2) for pair in different]
    return profiles, cluster(profiles, match_on_keys(profiles).pairs, decisions)


def together(records, profiles, lowest):
    cases = lowest[profiles.of_record]
    return {
        frozenset((records[a], records[b])) for a, b in combinations(range(len(records)), 2) if cases[a] == cases[b]
    }


@given(RECORDS)
def test_apart_lies_within_linked_and_linked_within_joined(records):
    profiles, clusters = linked(records)
    apart, middle, joined = (together(records, profiles, c) for c in (clusters.apart, clusters.linked, clusters.joined))
    assert apart <= middle <= joined
    assert bool(clusters.doubtful) == (apart != joined)


@given(RECORDS)
def test_records_that_differ_are_never_joined_without_a_doubt(records):
    profiles, clusters = linked(records)
    for one, other in together(records, profiles, clusters.apart):
        assert one[2] == other[2]
        assert {one[3], other[3]} != {"100", "275"}
        assert not {one[0], other[0]} > {"pl"} or "" in (one[0], other[0])


@given(RECORDS, st.randoms(use_true_random=False))
def test_the_order_of_the_records_plays_no_part(records, chance):
    shuffled = chance.sample(records, len(records))
    results = [(order, *linked(order)) for order in (records, shuffled)]
    first, second = (together(order, profiles, clusters.linked) for order, profiles, clusters in results)
    assert first == second


@given(RECORDS)
def test_records_decided_to_be_different_are_joined_by_no_chain(records):
    profiles, clusters = linked(records, different=[(0, 1)])
    assert frozenset(records[:2]) not in together(records, profiles, clusters.joined)
