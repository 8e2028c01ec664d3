"""Which column is the case, the source, the label, the unit and the dates, and which are likely strata."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from statistics import median
from typing import Any

import numpy as np
from numpy.typing import NDArray

from intake.guess.labels import case_shares, label_of_word
from intake.guess.profile import FEW, Profile
from intake.guess.result import Choice, Doubt
from intake.shapes.identifiers import case_numbers, finer_identifier, redcap_record
from intake.sheets import headings, limits
from intake.sheets.headings import best_named, suggests
from intake.sheets.sheet import Sheet

_YEARS_OF_A_BIRTH_REGISTER = 20
QUESTIONS = {
    "case": "Which column identifies the case?",
    "source": "Which column says who told the register?",
    "label": "Which column says whether a notification was asked for?",
    "unit": "Which column is the hospital?",
    "date": "Which column dates the case?",
    "received": "Which column says when the register got the notification?",
    "count": "Which column holds the counts?",
}
_MOST_CHOICES = 12


def column_choice(role: str, *parts: str) -> Choice:
    value = list(parts) if len(parts) > 1 else next(iter(parts), None)
    return Choice(" with ".join(parts) or "None of them", {f"columns.{role}": value})


def column_doubt(role: str, message: str, grave: bool, guess: Choice | None, others: Iterable[Choice]) -> Doubt:
    return Doubt("columns", message, grave, QUESTIONS[role], guess, tuple(others)[:_MOST_CHOICES])


@dataclass(eq=False, repr=False)
class Roles:
    """The columns of a sheet, as one after another is given its role."""

    sheet: Sheet
    free: dict[str, Profile]
    taken: dict[str, Profile] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)
    identifier: tuple[str, ...] = ()
    shape: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, sheet: Sheet) -> "Roles":
        repeated = [h for h in dict.fromkeys(sheet.headings) if sheet.is_repeated(h)]
        doubts = [
            Doubt("columns", f'Several columns are headed "{heading}", and none was used.', True)
            for heading in repeated
            if not suggests(heading, headings.BOOKKEEPING)
        ]
        return cls(sheet, {heading: Profile(sheet, heading) for heading in sheet.others(())}, doubts=doubts)

    @property
    def rows(self) -> int:
        return len(self.sheet)

    @cached_property
    def case(self) -> NDArray[np.int64]:
        """A number for each row, which the rows of one case share; -1 for a row without its identifier."""
        return case_numbers(self.sheet, self.identifier) if self.identifier else np.arange(self.rows)

    def go_on_with(self, sheet: Sheet) -> None:
        """The same columns after a step that changed the cells or the rows."""
        self.sheet = sheet
        self.free = {heading: Profile(sheet, heading) for heading in self.free}
        self.taken = {role: Profile(sheet, column.heading) for role, column in self.taken.items()}
        vars(self).pop("case", None)

    def take(self, role: str, candidates: list[str], by_content: bool = False) -> None:
        """The first of the candidates, if there is one."""
        if not candidates:
            return
        self.taken[role] = self.free.pop(candidates[0])
        if by_content or len(candidates) > 1:
            why = "by its cells alone" if by_content else f'and so could "{candidates[1]}" be'
            message = f'"{candidates[0]}" was taken for `columns.{role}`, {why}.'
            guess, *others = (column_choice(role, heading) for heading in candidates)
            others += [] if role in ("case", "source") else [column_choice(role)]
            self.doubts.append(column_doubt(role, message, role in ("case", "source", "label"), guess, others))

    def identify_by(self, parts: tuple[str, ...]) -> None:
        """A part may have a role as well, as the hospital does where each numbers its own cases."""
        self.identifier = parts
        for heading in parts:
            if not suggests(heading, *headings.UNIT, *headings.CASE_DATE) or len(parts) == 1:
                self.free.pop(heading, None)
        vars(self).pop("case", None)

    def find_case(self, one_row_a_case: bool = False) -> None:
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
        if (record := redcap_record(self.sheet)) in self.free:
            self.take("case", [str(record)])
        elif named:
            self.take("case", [heading for heading in named if heading in repeating] or named)
        elif coded := [heading for heading in distinct if self._coded(heading)]:
            coded.sort(key=lambda heading: (heading not in repeating, -self.free[heading].size))
            self.take("case", coded[:1], by_content=True)
        if "case" in self.taken:
            patient = self.taken.pop("case").heading
            self.identify_by(finer_identifier(self.sheet, patient, list(self.free), one_row_a_case))
            self.doubt_about_patients(patient)

    def doubt_about_patients(self, patient: str) -> None:
        if self.identifier != (patient,):
            guess = column_choice("case", *self.identifier)
            message = (
                f'Rows that share "{patient}" are not always one case, as with second tumours, so {guess.text} was '
                f'taken for `columns.case`. If the register counts patients, name "{patient}" alone.'
            )
            self.doubts.append(column_doubt("case", message, True, guess, [column_choice("case", patient)]))

    def could_be(self, role: str) -> list[str]:
        """The free columns that a person might choose for a role that was not found."""
        if role == "date":
            return [heading for heading, column in self.free.items() if column.years]
        few = [h for h, column in self.free.items() if 1 < column.size <= (4 if role == "label" else self.rows / 3)]
        return [heading for heading in few if not self.free[heading].plain_dates]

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
        few = [heading for heading in few if not self._labels_only(heading) and not suggests(heading, headings.VISIT)]
        varies = {heading: self.free[heading].varies(self.case) for heading in few}
        few.sort(key=varies.__getitem__, reverse=True)
        if named := best_named(few, headings.SOURCE):
            self.take("source", named)
        else:
            few = [heading for heading in few if varies[heading] > 0.5 and not suggests(heading, headings.PERSONAL)]
            # A value that every case has is its first visit, by whatever name.
            few = [heading for heading in few if max(case_shares(self.free[heading], self.case).values()) < 0.99]
            self.take("source", few[:1], by_content=True)

    def find_unnamed_label(self) -> None:
        """Two codes that differ between the rows of one case are about the notification, not about the case."""
        two = [heading for heading, column in self.free.items() if column.size == 2 and column.varies(self.case) > 0.1]
        two = [heading for heading in two if self.free[heading].filled > 0.9]
        self.take(
            "label",
            [heading for heading in two if not suggests(heading, headings.PERSONAL, headings.VISIT)],
            by_content=True,
        )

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
        dates = [h for h in dates if not (self.free[h].numeric and suggests(h, headings.NUMBERING))]
        self.take("received", best_named([h for h in dates if self.free[h].size > 1], headings.RECEIVED))
        dates = [heading for heading in dates if heading in self.free and self._could_date_the_case(heading)]
        dates = [heading for heading in dates if not suggests(heading, headings.VISIT)] or dates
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
        and not suggests(column.heading, headings.PERSONAL, headings.BOOKKEEPING, headings.VISIT)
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
