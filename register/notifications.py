"""An extract in the one shape that every layout and format is read into."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import pandas as pd

from estimation.result import Caveat
from register.rare_values import Withheld

if TYPE_CHECKING:
    from register.population import PopulationTable

SPONTANEOUS = "spontaneous"
SOLICITED = "solicited"
OTHERWISE = "(found in another way)"
"""The source of a case that is on the register with no source marked. It counts as supplementary."""


@dataclass(frozen=True)
class ExtractFile:
    name: str
    """The path as the settings give it, or `database`."""
    sha256: str
    rows: int


@dataclass(frozen=True, eq=False, repr=False)
class Notifications:
    """One row for each notification, in the order of the files. It holds no case identifier.

    The columns of `rows`, always all there:

    - `file` (category) and `line` (int): where the row stands, as an editor counts
    - `case` (int): a number from 0 for each identifier; -1 where there is none or a spreadsheet ruined it
    - `case_ruined` (bool): the identifier reads like 1.23E+11
    - `count` (int): how many cases the row stands for; 1 except in the `table` layout
    - `source` (category): the name in the settings, or OTHERWISE; missing where the settings do not list it
    - `label` (category): SPONTANEOUS or SOLICITED; missing where it is empty or unknown
    - `source_text`, `label_text` (category): as written, for messages; "" where empty, missing where withheld
    - `unit` (category): the name in the settings, if it is an alias; missing where empty or withheld
    - `date`, `received` (datetime64[s]): missing where empty or unreadable
    - `date_unreadable`, `received_unreadable` (bool)

    Linked lists also have `case_joined` and `case_apart`: `case` with the doubtful pairs all joined and all apart.

    `attributes` has the same index, and a category column for each of the settings' `attribute_names`, missing where
    empty, withheld or coded as unknown. Categories stand in the order in which to show them.
    """

    rows: pd.DataFrame
    attributes: pd.DataFrame
    files: tuple[ExtractFile, ...]
    labelled: bool
    """Whether the extract tells spontaneous from solicited. If not, every label is SPONTANEOUS."""
    notes: tuple[Caveat, ...] = ()
    """What the reader did that a person should know: spellings taken as one, a totals row left out."""
    doubtful_pairs: int | None = None
    """Pairs of records that nobody has decided yet, where lists were linked."""
    withheld: tuple[Withheld, ...] = ()
    """Where the values stood that are too rare to be kept: see `register/rare_values.py`."""
    excluded: dict[int, int] = field(default_factory=dict)
    """For each quarter, the cases that `exclude` and `include` left out. Their rows are gone."""
    population: "PopulationTable | None" = None
    """The file that the settings name under `population`, which is read and fingerprinted with the extract."""
    requests: pd.DataFrame | None = None
    """The log of requests, if the settings name one: `case` number, `source` and `asked`. The labels allow for it."""

    @property
    def logged(self) -> bool:
        return self.requests is not None and not self.requests.empty
