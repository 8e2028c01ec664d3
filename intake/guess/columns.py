"""Which column is the case, the source, the label, the unit and the dates, and which are likely strata."""

import re
from dataclasses import dataclass, field
from datetime import date
from statistics import median

import numpy as np
from numpy.typing import NDArray

from intake.guess.labels import label_of_word
from intake.guess.profile import FEW, Profile
from intake.guess.result import Doubt
from intake.sheets import headings, limits
from intake.sheets.headings import best_named, suggests

_YEARS_OF_A_BIRTH_REGISTER = 20


@dataclass(eq=False, repr=False)
class Roles:
    """The columns of a sheet, as one after another is given its role."""

    free: dict[str, Profile]
    rows: int
    taken: dict[str, Profile] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)

    @property
    def case(self) -> NDArray[np.integer]:
        return self.taken["case"].column.codes if "case" in self.taken else np.arange(self.rows)

    def take(self, role: str, candidates: list[str], by_content: bool = False) -> None:
        """The first of the candidates, if there is one."""
        if not candidates:
            return
        self.taken[role] = self.free.pop(candidates[0])
        if by_content or len(candidates) > 1:
            why = "by its cells alone" if by_content else f'and so could "{candidates[1]}" be'
            message = f'"{candidates[0]}" was taken for `columns.{role}`, {why}.'
            self.doubts.append(Doubt("columns", message, grave=role in ("case", "source", "label")))

    def find_case(self) -> None:
        """In a row for each notification it repeats, unlike a number of the notification itself."""
        many = [
            heading
            for heading, column in self.free.items()
            if column.size > self.rows / 30 and column.filled > 0.5 and not column.marks and not column.plain_dates
        ]
        many = [heading for heading in many if not suggests(heading, "name", *headings.SOURCE, *headings.LABEL[:1])]
        repeating = [heading for heading in many if self.free[heading].size < self.rows * self.free[heading].filled]
        distinct = [heading for heading in many if self.free[heading].size > self.rows / 8]
        named = best_named(many, headings.CASE[:2]) or best_named(distinct, headings.CASE)
        if named:
            self.take("case", [heading for heading in named if heading in repeating] or named)
        elif coded := [heading for heading in distinct if self._coded(heading)]:
            coded.sort(key=lambda heading: (heading not in repeating, -self.free[heading].size))
            self.take("case", coded[:1], by_content=True)

    def find_label(self) -> None:
        few = [heading for heading, column in self.free.items() if 0 < column.size <= 8]
        worded = [h for h in few if any(map(label_of_word, self.free[h].sample)) and self.free[h].filled > 0.9]
        named = best_named(few, headings.LABEL[:1])
        vague = [
            heading for heading in best_named(few, headings.LABEL[1:]) if self.free[heading].varies(self.case) > 0.05
        ]
        self.take("label", [heading for heading in worded if heading in named] or worded or named or vague)

    def find_source(self) -> None:
        """By its heading, or as the column that differs most often between the rows of one case."""
        few = [h for h, column in self.free.items() if 1 < column.size <= FEW and not column.plain_dates]
        # Two sources may be coded 0 and 1, but only their heading tells that from a tick.
        few = [heading for heading in few if not self.free[heading].marks or suggests(heading, "^source$")]
        few = [heading for heading in few if not self._labels_only(heading)]
        varies = {heading: self.free[heading].varies(self.case) for heading in few}
        few.sort(key=varies.__getitem__, reverse=True)
        if named := best_named(few, headings.SOURCE):
            self.take("source", named)
        else:
            few = [heading for heading in few if varies[heading] > 0.5 and not suggests(heading, headings.PERSONAL)]
            self.take("source", few[:1], by_content=True)

    def find_unnamed_label(self) -> None:
        """Two codes that differ between the rows of one case are about the notification, not about the case."""
        two = [heading for heading, column in self.free.items() if column.size == 2 and column.varies(self.case) > 0.1]
        self.take("label", [heading for heading in two if not suggests(heading, headings.PERSONAL)], by_content=True)

    def find_unit(self, cases: int) -> None:
        most = min(limits.MAX_UNITS, max(10, cases // 3))
        few = [
            h for h, column in self.free.items() if 0 < column.size <= most and not (column.marks or column.plain_dates)
        ]
        patients = r"\b(no|nr|number|type|size|level)\b"
        self.take("unit", best_named([heading for heading in few if not suggests(heading, patients)], headings.UNIT))

    def find_dates(self) -> None:
        named = (*headings.CASE_DATE, headings.RECEIVED[0])
        dates = [h for h, column in self.free.items() if column.plain_dates or (column.years and suggests(h, *named))]
        self.take("received", best_named([h for h in dates if self.free[h].size > 1], headings.RECEIVED))
        dates = [heading for heading in dates if heading in self.free and self._could_date_the_case(heading)]
        named_dates = best_named(dates, headings.CASE_DATE)
        self.take("date", named_dates or dates, by_content=not named_dates)
        if "date" in self.taken and suggests(self.taken["date"].heading, headings.BIRTH):
            message = "A date of birth puts cases in periods. That suits a register of births, and few others."
            self.doubts.append(Doubt("columns", message))

    def _could_date_the_case(self, heading: str) -> bool:
        """Dates of birth under a heading in any language give themselves away by lying far before the other dates."""
        middle = {
            name: median(column.years)
            for name, column in (*self.free.items(), *self.taken.items())
            if name in (heading, "received") or (column.plain_dates and not suggests(name, headings.NOT_THE_CASE_DATE))
        }
        alone = suggests(heading, headings.BIRTH) and len(middle) == 1
        newest = date.today().year if alone else max(middle.values())
        adults = middle[heading] < newest - _YEARS_OF_A_BIRTH_REGISTER
        return not adults and not suggests(heading, headings.NOT_THE_CASE_DATE, headings.RECEIVED[0])

    def _coded(self, heading: str) -> bool:
        """Identifiers have digits, and are too long to be ages or counts."""
        sample = self.free[heading].sample
        digits = all(any(map(str.isdigit, value)) and value.count(" ") < 3 for value in sample)
        dated = suggests(heading, *headings.CASE_DATE, *headings.RECEIVED, headings.ATTRIBUTE, "weight|post ?code|zip")
        return digits and not dated and max(map(len, sample)) > 2

    def _labels_only(self, heading: str) -> bool:
        return all(map(label_of_word, self.free[heading].sample))


_MOST_STRATA = 4
_MOST_VALUES = 12
_CASES_TO_A_VALUE = 10


def guess_strata(columns: list[Profile], case: NDArray[np.integer], cases: int) -> tuple[list[str], list[str]]:
    """Those to estimate by, and those only to mention."""
    possible = [
        column
        for column in columns
        if 1 < column.size <= min(_MOST_VALUES, cases / _CASES_TO_A_VALUE)
        and column.filled > 0.5
        and not column.plain_dates
        and not suggests(column.heading, headings.PERSONAL, headings.BOOKKEEPING)
        and column.varies(case) < 0.2
    ]
    known = [column for column in possible if suggests(column.heading, headings.ATTRIBUTE)]
    plain = [column for column in possible if column not in known and _cannot_be_people(column)]
    chosen = (known + plain)[:_MOST_STRATA]
    return [c.heading for c in possible if c in chosen], [c.heading for c in possible if c not in chosen]


def _cannot_be_people(column: Profile) -> bool:
    """Words with capitals could be the names of a few doctors, and so could any words under a heading such as V1."""
    words = "" if column.heading[-1].isdigit() else "|[a-z][a-z_ -]*"
    return column.marks or all(re.fullmatch(r"\w|[0-9]{2}|[0-9<>]+[-–+][0-9]*" + words, v) for v in column.sample)
