"""The checks that hold the labels against the dates, and each source against the others."""

import pandas as pd
from great_expectations.expectations import ExpectColumnValuesToBeBetween as Between

from estimation.labels.doubts import FALSE_ALARMS
from expectations.rule import Failure, Rule, counted

_MOST_TOLD = 8
_GROUPS = {"register": "The whole register", "year": "The cases of {}", "source": "Source {}", "unit": "Unit {}"}


def _shortfalls(failure: Failure) -> str:
    told = [
        f"{_GROUPS[group['kind']].format(group['name'])}: {counted(int(group['late']), 'notification')} from day "
        f"{group['start']:,.0f}{'' if pd.isna(group['end']) else ' to {:,.0f}'.format(group['end'] - 1)} after the "
        f"case's date brought {counted(int(group['new']), 'new case')}, where about {group['expected']:,.0f} were due."
        for group in failure.entries.head(_MOST_TOLD).to_dict("records")
    ]
    more = len(failure.entries) - _MOST_TOLD
    return " ".join(told) + (f" And so for {more:,} more." if more > 0 else "")


def _repeats(failure: Failure) -> str:
    return " ".join(
        f"{source.source} alone found {source.alone:,} of its {source.captures:,} cases, where about "
        f"{source.expected:,.0f} were due."
        for source in failure.evidence.review.repeating
    )


LABEL_WARNINGS = (
    Rule(
        name="labels_fit_delays",
        severity="warning",
        title="Late spontaneous notifications bring new cases, at each source and unit",
        subject="groups",
        expectation=Between(column="chance", min_value=FALSE_ALARMS),
        fault=(
            "of late notifications counts as spontaneous but seems to have been asked for",
            "of late notifications count as spontaneous but seem to have been asked for",
        ),
        detail=_shortfalls,
        why=(
            "Counted as captures, they make the register look more complete than it is, so an audit counts only what "
            "came before the register could have asked."
        ),
        remedy=(
            "Label the answers to requests as solicited, or name a log of requests as `requests.log`. If the labels "
            "are right, set `requests.trust_labels`."
        ),
        needs=lambda settings: settings.columns.date and settings.columns.received,
    ),
    Rule(
        name="source_finds_cases",
        severity="warning",
        title="No primary source only repeats the others",
        subject="sources",
        expectation=Between(column="repeats", max_value=0),
        fault=("hardly ever finds a case that the others missed", "hardly ever find a case that the others missed"),
        detail=_repeats,
        why=(
            "A source that is fed from the register or from other sources makes it look more complete than it is, so "
            "an audit models it as supplementary."
        ),
        remedy="List it under `supplementary:`. If it does find its cases unaided, set `requests.trust_labels`.",
        needs=lambda settings: len(settings.sources) > 2,
    ),
)
