"""Deciding which labels and sources to doubt, and how to count in spite of them."""

from dataclasses import replace

import numpy as np

from estimation.labels.doubts import Doubt, find_doubts
from estimation.labels.repeats import repeating_sources
from estimation.labels.timings import Timings
from estimation.labels.unprompted import Unprompted
from estimation.labels.wait import wait_from_delays
from register.counting import capture_table
from register.labels.dated import Dated
from register.labels.mending import by_dates
from register.labels.result import AskedEarly, LabelDoubt, LabelReview, RepeatingSource
from register.notifications import Notifications
from register.settings import Settings

MOST_ROUNDS = 3
KEPT_IN_UNITS = 0.8
"""Units are mended by themselves only if this share of their cases keeps a capture. The model cannot see the rest."""


def review_labels(notifications: Notifications, settings: Settings) -> LabelReview:
    requests, dated = settings.requests, Dated.of(notifications, settings)
    review = LabelReview(
        dated=dated.shows_order and len(dated.timings) > 0,
        undated=dated.undated,
        labelled=notifications.labelled or notifications.logged,
        wait=requests.after_days,
        wait_from=None if requests.after_days is None else "settings",
        trusted=requests.trust_labels,
    )
    if review.dated:
        review = _against_dates(review, dated, notifications, settings)
        review = replace(review, asked_early=_asked_early(review, dated, settings))
    table = capture_table(by_dates(notifications, review, dated), settings)
    repeating = (RepeatingSource(**vars(source)) for source in repeating_sources(table))
    return replace(review, repeating=tuple(repeating))


def shown_wait(notifications: Notifications, settings: Settings) -> int | None:
    """The wait, if the dates show one: a day before which most spontaneous notifications come, and no answers."""
    wait, delays = review_labels(notifications, settings).wait, Dated.of(notifications, settings).timings
    firsts = delays.delay[delays.first]
    return wait if wait is not None and wait > 0 and len(firsts) and np.median(firsts) < wait else None


def unprompted_delays(review: LabelReview, dated: Dated) -> list[Unprompted]:
    """For each primary source. A register may wait longer for one source than for another."""
    timings, delays = dated.timings, []
    for source in range(dated.sources):
        own = dated.wait_by_labels(source) if review.wait_from == "labels" else None
        delays.append(Unprompted.of(timings.select(timings.source == source), review.wait if own is None else own))
    return delays


def _against_dates(review: LabelReview, dated: Dated, notifications: Notifications, settings: Settings) -> LabelReview:
    if review.wait is None and (wait := dated.wait_by_labels()) is not None:
        review = replace(review, wait=wait, wait_from="labels")
    timings, units = dated.timings, notifications.rows["unit"].cat.categories
    solicited = np.bincount(dated.unit[~dated.spontaneous & (dated.unit >= 0)], minlength=len(units)).astype(float)

    def doubts_of(kept: Timings) -> list[Doubt]:
        return find_doubts(kept, dated.sources, review.wait, solicited)

    doubts = doubts_of(timings)
    # A log may have been begun late, and so does not take the place of a wait that is stated.
    stands_for_labels = not notifications.labelled and review.wait_from == "settings"
    if not doubts and not stands_for_labels:
        return review

    for _ in range(MOST_ROUNDS):
        # What is still doubted before the wait shows that the register asks sooner.
        sooner = doubts if review.wait is None else doubts_of(timings.select(timings.delay < review.wait))
        if not sooner:
            break
        review = replace(review, wait=wait_from_delays(timings, sooner[0]), wait_from="delays")

    assert review.wait is not None, "A doubt gives a wait where there was none"
    in_units = [doubt for doubt in doubts if doubt.kind == "unit"]
    there, early = np.isin(timings.unit, [doubt.which for doubt in in_units]), timings.delay < review.wait
    local = (
        bool(in_units)
        and not stands_for_labels
        and early[there & timings.first].mean() >= KEPT_IN_UNITS
        and not doubts_of(timings.select(early | ~there))
    )
    names = {"source": settings.source_names, "unit": units}
    return replace(
        review,
        doubts=tuple(_named(doubt, names) for doubt in (in_units if local else doubts)),
        by_dates=None if review.trusted else "doubted units" if local else "everywhere",
        heard_late=0.0 if review.trusted or local else float(1 - early[timings.first].mean()),
    )


def _named(doubt: Doubt, names: dict) -> LabelDoubt:
    figures = dict(vars(doubt))
    which = figures.pop("which")
    name = names[doubt.kind][which] if doubt.kind in names else which if doubt.kind == "year" else ""
    return LabelDoubt(name=str(name), **figures)


def _asked_early(review: LabelReview, dated: Dated, settings: Settings) -> tuple[AskedEarly, ...]:
    if review.wait is None:
        return ()
    return tuple(
        AskedEarly(name, delays.wait, delays.to_come, delays.due)
        for name, delays in zip(settings.source_names, unprompted_delays(review, dated), strict=True)
        if delays.wait is not None and delays.due is not None and delays.cut_short
    )
