"""A column that may mark cases as ruled out or deleted."""

import numpy as np
from numpy.typing import NDArray

from intake.guess.profile import Profile
from intake.guess.result import Doubt
from intake.sheets.headings import suggests
from intake.values.spellings import MARKS
from register.text import code_key

_NO_CASE = (
    r"\b(ruled? ?out|exclud\w*|deleted?|removed|void\w*|cancell?ed|rejected|discarded|refuted|withdrawn|duplicate"
    r"|invalid|ineligible|not (a |an )?(case|eligible|confirmed)|non ?case|false positive|(in|entered in) error"
    r"|ausgeschlossen|geloscht|storniert|exclue?|supprimee?|annulee?|descartad[oa]|excluid[oa]|eliminad[oa]"
    r"|anulad[oa]|esclus[oa]|cancellat[oa]|uitgesloten|verwijderd)\b"
)
_STATUS = (
    r"^(is )?(status|statut|estado|stato|confirmed|eligible|valid)$"
    r"|\b(case|record|regist\w*|diagnos\w*|dx|verification|confirmation|final) (status|classification|confirmed)$"
)
_OF_THE_PATIENT = r"\b(alive|live|living|dead|died|deceased)\b"
_MOST_VALUES = 12


def guess_statuses(columns: list[Profile], case: NDArray[np.integer]) -> tuple[dict[str, tuple[str, ...]], list[Doubt]]:
    """Each such column with the values that seem to mean no case, as far as they may be shown."""
    found, doubts = {}, []
    for column in columns:
        if not 0 < column.size <= _MOST_VALUES or column.plain_dates:
            continue
        values = list(column.rows)
        out = [value for value in values if suggests(value, _NO_CASE)]
        if not out and suggests(column.heading, _NO_CASE):
            out = [value for value in values if MARKS.get(code_key(value))]
        vague = column.size > 1 and suggests(column.heading, _STATUS)
        if not out and (not vague or any(suggests(value, _OF_THE_PATIENT) for value in values)):
            continue
        found[column.heading] = tuple(value for value in out if value in column.shown(case))
        message = (
            f'The column "{column.heading}" may mark cases that were ruled out or deleted. They are counted, and move '
            "the estimate, until their values are listed under `exclude`."
        )
        doubts.append(Doubt("exclude", message, grave=bool(out)))
    return found, doubts
