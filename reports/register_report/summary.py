"""What the register's director reads: all that is in view before a section is opened."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from reports.charts.canvas import Chart
from reports.register_report.answer import Answer
from reports.register_report.calls import Call, calls_of
from reports.register_report.priorities import Priority, priorities_of
from reports.register_report.trust import Point, background_points, figures_chart, trust_points
from reports.trend import Trend
from results.result import Results

# The page may have 1,200 words in view. These are left for the warnings, cautions and calls, which can be many.
WORDS_FOR_LISTS = 380
WORDS_FOR_CALLS = 170


@dataclass(frozen=True)
class Summary:
    """The `more_` of a list are folded away under it."""

    cautions: Sequence[str]
    more_cautions: Sequence[str]
    trust: Sequence[Point]
    chart: Chart | None
    priorities: Sequence[Priority]
    calls: Sequence[Call]
    more_calls: Sequence[Call]
    background: Sequence[Point]


def summary_of(results: Results, answer: Answer, trend: Trend | None) -> Summary:
    calls, held_back = calls_of(results), results.target and results.target.held_back
    # The verdict makes no sense without the caution that holds it back.
    ranked = sorted(results.estimates[0].warnings, key=lambda warning: warning.code != held_back)
    cautions = [warning.message for warning in ranked]
    # The run's warnings head every page, and are never folded.
    room = WORDS_FOR_LISTS - _words(*(warning.message for warning in results.warnings))
    open_cautions = _fitting(list(map(_words, cautions)), room)
    room = min(room - _words(*cautions[:open_cautions]), WORDS_FOR_CALLS)
    open_calls = _fitting([_words(call.unit, *call.reasons) for call in calls], room)
    return Summary(
        cautions=cautions[:open_cautions],
        more_cautions=cautions[open_cautions:],
        trust=list(trust_points(results, answer)),
        chart=figures_chart(results),
        priorities=priorities_of(results, calls),
        calls=calls[:open_calls],
        more_calls=calls[open_calls:],
        background=list(background_points(results, trend)),
    )


def _words(*texts: str) -> int:
    return sum(len(text.split()) for text in texts)


def _fitting(lengths: Sequence[int], room: int) -> int:
    """How many of the first items fit. The very first always does."""
    return max(sum(used <= room for used in accumulate(lengths)), 1)
