"""How much is read. Each limit is far above a national register, and stops a mistake before it fills the memory."""

from estimation.errors import InputError
from intake.sheets.columns import Column

MAX_FILE_BYTES = 20 * 10**9
MAX_ROWS = 50_000_000
MAX_COLUMNS = 10_000
MAX_LINE_CHARACTERS = 2_000_000
MAX_UNPACKED_BYTES = 10**9
"""Of a workbook, which is held in memory whole."""
MAX_WORKBOOK_CELLS = 50_000_000
MAX_UNITS = 5_000
MAX_VALUES = 200
"""Of an attribute that makes strata."""
MAX_STRATA = 1_000


def check_bytes(name: str, size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"{name}: it is over {MAX_FILE_BYTES / 1e9:g} GB. Export only the columns needed.")


def check_size(name: str, rows: int = 0, columns: int = 0) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"{name}: it has more than {MAX_ROWS:,} rows, the most that are read. Export fewer years.")
    if columns > MAX_COLUMNS:
        raise InputError(f"{name}: it has more than {MAX_COLUMNS:,} columns. Export only those that are needed.")


_FEW_VALUES = 20


def refuse_many_values(heading: str, column: Column, cases: int) -> None:
    """Each value would be a stratum, and be named in the report. With nearly one a case it identifies people."""
    values = len(column.categories)
    if values > MAX_VALUES or values > max(_FEW_VALUES, cases / 2):
        raise InputError(
            f'The attribute "{heading}" has {values:,} different values among {cases:,} cases, too many to make a '
            f"stratum of each (at most {MAX_VALUES}, with two cases or more to a value). If it is a number, "
            "give it `bands` under `attributes`; if it is a code, group the codes with `values`; if it is a name, "
            "a date or an identifier, leave it out."
        )


def refuse_many_strata(strata: int) -> None:
    if strata > MAX_STRATA:
        raise InputError(
            f"The attributes make {strata:,} strata, and at most {MAX_STRATA:,} are estimated. Cross fewer "
            "attributes, or group their values."
        )
