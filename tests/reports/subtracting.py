"""A reader who holds several of a unit's pages, and tries every subtraction at once as an integer programme.

Nothing here comes from `reports.disclosure`: all that the reader knows of a count is read off the pages.
"""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from reports.wording import MONTHS

KINDS = ("unasked", "asked", "untold")
_COUNT = r"fewer than \d+|\d+ to \d+(?!%)|\d+(?![\d%])"


@dataclass(frozen=True)
class Sent:
    """`page` is a report on the quarters of `period`. `truth` has each quarter's counts when the report was made.

    Those are keyed by "cases", and by each source and kind. The reader is told only which quarters changed since
    another report, and that cases are only ever added.
    """

    page: object
    period: range
    truth: dict[int, dict]


def _range(text):
    numbers = [int(digits) for digits in re.findall(r"\d+", text)]
    if text.startswith("fewer"):
        # A page may word a wider range so, and that may hold none.
        return int(numbers[0] == 5), numbers[0] - 1
    return numbers[0], numbers[-1]


def _quarter(month, year):
    return 4 * int(year) + MONTHS.split().index(month) // 3


def printed(sent):
    """The key, the quarters and the range of every count in the page's figures, tables and charts."""
    text, period = sent.page.text, sent.period
    yield "cases", period, _range(re.search(rf"Your cases found ({_COUNT})", text)[1])
    if before := re.search(rf"A year earlier ({_COUNT})", text):
        yield "cases", range(period.start - 4, period.stop - 4), _range(before[1])
    for span in re.finditer(rf"([A-Z]\w+) (\d{{4}}) to ([A-Z]\w+) (\d{{4}}):? ({_COUNT})", text):
        yield "cases", range(_quarter(*span.group(1, 2)), _quarter(*span.group(3, 4)) + 1), _range(span[5])
    for source, cells in list(sent.page.tables.get("Your cases, by the source that notified them", {}).items())[1:]:
        for kind, cell in zip(KINDS[:2], cells, strict=False):
            if count := re.match(_COUNT, cell):
                yield (source, kind), period, _range(count[0])


def small_counts(sent):
    """Those of a source in the period, and of the cases in any quarter, half-year or year up to its end."""
    quarters = [quarter for quarter in sent.truth if quarter < sent.period.stop]
    counts = [("cases", range(last - size + 1, last + 1)) for size in (1, 2, 4) for last in quarters[size - 1 :]]
    counts += [(key, sent.period) for key in sent.truth[quarters[0]] if key != "cases"]
    return [(key, span) for key, span in counts if 0 < sum(sent.truth[quarter][key] for quarter in span) < 5]


def recovered(reports):
    """The small counts that the reports leave only one value for, each with that value."""
    truth = {
        (quarter, counts["cases"], key): count
        for sent in reports
        for quarter, counts in sent.truth.items()
        for key, count in counts.items()
    }
    places, values = {unknown: place for place, unknown in enumerate(truth)}, np.array(list(truth.values()))

    def row(*unknowns):
        return np.bincount([places[each] for each in unknowns], minlength=len(places))

    def unknowns_of(sent, key, span):
        return tuple((quarter, sent.truth[quarter]["cases"], key) for quarter in span)

    rules = [(row(*unknowns_of(sent, key, span)), *ends) for sent in reports for key, span, ends in printed(sent)]
    assert all(low <= weights @ values <= high for weights, low, high in rules), "a page prints a false count"
    keys = {key for *_, key in truth}
    versions = sorted({unknown[:2] for unknown in truth})
    for source in {key[0] for key in keys - {"cases"}}:
        rules += [(row(*((*at, (source, kind)) for kind in KINDS)) - row((*at, "cases")), 0, 0) for at in versions]
    for old, new in pairwise(versions):
        if old[0] == new[0]:
            rules += [(row((*new, key)) - row((*old, key)), 0, np.inf) for key in keys]
    constraints = LinearConstraint(*map(np.array, zip(*rules, strict=True)))

    found, worlds = {}, [values]
    for secret in sorted({unknowns_of(sent, *count) for sent in reports for count in small_counts(sent)}, key=str):
        weights = row(*secret)
        for direction in (1, -1):
            if np.ptp(np.dot(worlds, weights)) == 0:
                best = milp(direction * weights, constraints=constraints, integrality=1, bounds=Bounds(0, 500))
                worlds.append(best.x.round())
        if np.ptp(np.dot(worlds, weights)) == 0:
            found[secret] = int(weights @ values)
    return found
