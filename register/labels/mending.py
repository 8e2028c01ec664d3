"""The notifications and the settings as an audit counts them, once the labels have been reviewed."""

from dataclasses import replace

import numpy as np

from register.labels.dated import Dated
from register.labels.result import LabelReview
from register.notifications import SOLICITED, SPONTANEOUS, Notifications
from register.settings import Settings


def mended(notifications: Notifications, settings: Settings, review: LabelReview) -> Notifications:
    return by_dates(notifications, review, Dated.of(notifications, settings)) if review.by_dates else notifications


def by_dates(notifications: Notifications, review: LabelReview, dated: Dated) -> Notifications:
    """With every notification solicited that is not known to have come before the wait.

    That goes for a case's first notification too. To keep it would add cases with one capture and none with two, and
    the register would look less complete than it is. A case with no delay known at all keeps its labels.
    """
    if not review.by_dates or review.wait is None:
        return notifications
    rows = notifications.rows
    case = rows["case"].to_numpy()
    judged = np.zeros(case.max() + 2, dtype=bool)
    judged[dated.case] = True
    if review.by_dates == "doubted units":
        doubted = np.flatnonzero(rows["unit"].cat.categories.isin(review.doubted_units))
        judged[np.flatnonzero(~np.isin(dated.unit_of_case, doubted))] = False
    late = judged[case] & (rows["label"] == SPONTANEOUS).to_numpy()
    late[dated.rows[dated.delay < review.wait]] = False
    return replace(notifications, rows=rows.assign(label=rows["label"].mask(late, SOLICITED)))


def with_repeating_as_supplementary(settings: Settings, review: LabelReview) -> Settings:
    moved = tuple(source for source in settings.sources if source.name in review.made_supplementary)
    if not moved:
        return settings
    changes = {
        "sources": tuple(source for source in settings.sources if source not in moved),
        "supplementary": (*settings.supplementary, *moved),
        "terms": tuple(term for term in settings.terms if not set(term.split(":")) & set(review.made_supplementary)),
    }
    return settings.model_copy(update=changes)
