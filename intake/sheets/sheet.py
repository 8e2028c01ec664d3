"""One table of text with the line of each row, whatever format it came in."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from estimation.errors import InputError
from estimation.result import Caveat
from intake.sheets.columns import Column, constant, trimmed
from intake.sheets.problems import Lines
from register.notifications import ExtractFile
from register.text import spelling_key

_HEADINGS_SHOWN = 30


@dataclass(frozen=True, eq=False, repr=False)
class Sheet:
    """Headings are matched whatever their spacing and letter case. An empty cell is "", never missing."""

    name: str
    headings: tuple[str, ...]
    """Of every column, kept or not."""
    cells: Mapping[str, Column]
    """The columns that were kept, as written, under the spelling key of their headings."""
    lines: Lines
    notes: tuple[Caveat, ...] = ()
    sha256: str = ""
    codes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """For a Stata or SPSS column that shows value labels, the code behind each."""
    headed: bool = True
    """False when the headings may be a row of patient data, which no message may show."""
    rows_read: int | None = None
    """The rows of the file, where a step has since joined or parted them."""

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def file(self) -> ExtractFile:
        return ExtractFile(self.name, self.sha256, self.rows_read or len(self))

    def has(self, heading: str) -> bool:
        return spelling_key(heading) in self.cells

    def heading(self, heading: str) -> str:
        """As the file spells it."""
        return next(other for other in self.headings if spelling_key(other) == spelling_key(heading))

    def as_written(self, heading: str | None) -> Column:
        """The column's cells, or empty cells if there is no such column."""
        if heading is None or not self.has(heading):
            return constant("", len(self))
        if self.is_repeated(heading):
            raise InputError(self._repeated(heading))
        return self.cells[spelling_key(heading)]

    def column(self, heading: str | None) -> Column:
        """The same without spaces around the text."""
        return trimmed(self.as_written(heading))

    def codes_of(self, heading: str | None) -> Mapping[str, str]:
        return self.codes.get(spelling_key(heading or ""), {})

    def is_repeated(self, heading: str) -> bool:
        return self._times[spelling_key(heading)] > 1

    @cached_property
    def _times(self) -> Counter[str]:
        return Counter(map(spelling_key, self.headings))

    def renamed(self, headings: Mapping[str, str]) -> "Sheet":
        """Only the columns named, each `new heading: old heading`. One that is not there is left out."""
        present = {new: old for new, old in headings.items() if self.has(old)}
        return replace(
            self,
            headings=tuple(present),
            cells={spelling_key(new): self.as_written(old) for new, old in present.items()},
            codes={spelling_key(new): self.codes_of(old) for new, old in present.items()},
        )

    def take(self, rows: NDArray[np.bool_] | NDArray[np.intp]) -> "Sheet":
        cells = {key: column[rows].remove_unused_categories() for key, column in self.cells.items()}
        return replace(self, cells=cells, lines=self.lines[rows], rows_read=self.file.rows)

    def with_columns(self, columns: Mapping[str, Column]) -> "Sheet":
        """Each in the place of the column with its heading, or else after the others."""
        headings = (*self.headings, *(heading for heading in columns if not _among(heading, self.headings)))
        cells = {**self.cells, **{spelling_key(heading): column for heading, column in columns.items()}}
        return replace(self, headings=headings, cells=cells)

    def others(self, taken: Iterable[str | None]) -> list[str]:
        """The headings of the columns that can be used, beside those `taken`."""
        keys = {spelling_key(heading) for heading in taken if heading}
        return [h for h in self.headings if spelling_key(h) not in keys and self.has(h) and not self.is_repeated(h)]

    def noted(self, code: str, message: str) -> "Sheet":
        return replace(self, notes=(*self.notes, Caveat(code, message)))

    def problems(self, needed: Mapping[str, str]) -> list[str]:
        """What is wrong with the columns needed, each given as `heading: the setting that names it`."""
        absent = [heading for heading in needed if not self.has(heading)]
        problems = [self._repeated(heading) for heading in needed if self.has(heading) and self.is_repeated(heading)]
        spare = [heading for heading in self.headings if not _among(heading, needed)] if self.headed else []
        for heading in absent:
            nearest = get_close_matches(spelling_key(heading), [spelling_key(other) for other in spare], n=1)
            meant = [other for other in spare if spelling_key(other) in nearest]
            hint = f' Did you mean "{meant[0]}"?' if meant else ""
            problems.append(f'{self.name}: there is no column "{heading}", which {needed[heading]} names.{hint}')
        if absent:
            problems.append(f"  {self.describe_headings()}")
        return problems

    def describe_headings(self) -> str:
        if not self.headed:
            return "The file seems to have no row of headings. Add one, or give its line as `header_line`."
        more = len(self.headings) - _HEADINGS_SHOWN
        shown = ", ".join(heading for heading in self.headings[:_HEADINGS_SHOWN])
        return f"Its columns are: {shown}{f' and {more} more' if more > 0 else ''}."

    def _repeated(self, heading: str) -> str:
        return f'{self.name}: more than one column is headed "{heading}". Rename or remove all but one.'


def _among(heading: str, headings: Iterable[str]) -> bool:
    return spelling_key(heading) in {spelling_key(other) for other in headings}


class AndTheRest(list[str]):
    """Wanted headings, beside which every other column is kept too."""


def kept_positions(headings: Iterable[str], wanted: Iterable[str] | None) -> dict[str, int]:
    """Where each wanted column stands, by the spelling key of its heading. None wants all that have a heading."""
    keys = None if wanted is None or isinstance(wanted, AndTheRest) else {spelling_key(heading) for heading in wanted}
    positions = {spelling_key(heading): position for position, heading in enumerate(headings) if heading}
    return {key: position for key, position in positions.items() if keys is None or key in keys}
