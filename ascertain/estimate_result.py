"""The result of `estimate`, which prints well in a terminal and a notebook."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from estimation.indices.result import Indices
from estimation.result import Caveat, Estimate
from estimation.sensitivity.result import Sensitivity
from intake.summary import Read
from register.json_form import to_plain
from reports.data_frames import estimates_frame
from reports.terminal.blocks import Block, as_html, as_text
from reports.terminal.estimates import estimate_blocks, target_sentence, warning_blocks
from reports.terminal.indices import indices_blocks
from reports.terminal.model import model_blocks, occasion_blocks
from reports.terminal.quality import read_sentence
from reports.terminal.sensitivity import sensitivity_blocks
from results.result import FORMAT, Target


@dataclass(frozen=True, repr=False, kw_only=True)
class Estimates:
    """The whole table's estimate, then each stratum's. What was not asked for is None."""

    format: int = FORMAT
    method: str
    level: float
    estimates: tuple[Estimate, ...]
    seed: int
    sources: tuple[str, ...]
    """The columns that were taken for sources."""
    count_column: str | None
    warnings: tuple[Caveat, ...]
    """About reading the table. Each estimate has its own as well."""
    target: Target | None
    indices: Indices | None
    sensitivity: Sensitivity | None
    read: Read | None = None
    """For three typed counts its `rows` is 0."""
    times_column: str | None = None
    """One list has this in place of `sources`."""

    def to_dict(self) -> dict[str, Any]:
        """What `ascertain estimate --json` prints."""
        return dict(to_plain(self))

    def to_frame(self) -> pd.DataFrame:
        """One row for the whole table, then one for each stratum."""
        return estimates_frame(self.estimates)

    def __repr__(self) -> str:
        return as_text([*result_blocks(self), *all_warnings(self)])

    def _repr_html_(self) -> str:
        return as_html([*result_blocks(self), *all_warnings(self)])


def result_blocks(result: Estimates) -> list[Block]:
    return [
        *([read_sentence(result.read)] if result.read and result.read.rows else []),
        *estimate_blocks(result.estimates, result.level),
        *(occasion_blocks(result.estimates) if result.method == "jolly-seber" else []),
        *([target_sentence(result.target, result.estimates[0])] if result.target else []),
        *(indices_blocks(result.indices) if result.indices else []),
        columns_sentence(result),
        *model_blocks(result.estimates[0], result.method),
        *(sensitivity_blocks(result.sensitivity) if result.sensitivity else []),
    ]


def columns_sentence(result: Estimates) -> str:
    counts = f" Counts: the column {result.count_column}." if result.count_column else ""
    if result.times_column:
        return f"Times seen: the column {result.times_column}.{counts}"
    return f"{'Occasions' if result.method == 'jolly-seber' else 'Sources'}: {', '.join(result.sources)}.{counts}"


def all_warnings(result: Estimates) -> list[Block]:
    return [*(f"Warning: {note.message}" for note in result.warnings), *warning_blocks(result.estimates)]
