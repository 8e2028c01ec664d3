"""How much is read. Each limit is far above a national register, and stops a mistake before it fills the memory."""

from estimation.errors import InputError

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


def check_size(name: str, rows: int = 0, columns: int = 0) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"{name}: it has more than {MAX_ROWS:,} rows, the most that are read. Export fewer years.")
    if columns > MAX_COLUMNS:
        raise InputError(f"{name}: it has more than {MAX_COLUMNS:,} columns. Export only those that are needed.")
