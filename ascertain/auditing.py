"""The audit from Python."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from estimation.result import Estimate
from flows.launch import Request, run_audits
from register.json_form import to_plain
from reports.data_frames import estimates_frame, units_frame
from reports.terminal.audit import audit_blocks, audit_text
from reports.terminal.blocks import as_html
from results.result import Results
from results.units.result import UnitResult
from runs.stored import Run


@dataclass(frozen=True, repr=False)
class Audit:
    """A published run: its folder, and the content of its `results.json`."""

    folder: Path
    results: Results

    @classmethod
    def open(cls, folder: str | Path) -> "Audit":
        """Open a run that was published earlier."""
        run = Run(Path(folder).absolute())
        return cls(run.folder, run.results())

    @property
    def estimates(self) -> tuple[Estimate, ...]:
        return self.results.estimates

    @property
    def units(self) -> tuple[UnitResult, ...]:
        return self.results.units

    def to_dict(self) -> dict[str, Any]:
        """What `ascertain audit --json` prints."""
        return {**to_plain(self.results), "folder": str(self.folder)}

    def to_frame(self) -> pd.DataFrame:
        """One row for the whole register, then one for each stratum."""
        return estimates_frame(self.estimates)

    def units_frame(self) -> pd.DataFrame:
        """One row for each unit."""
        return units_frame(self.units)

    def __fspath__(self) -> str:
        return str(self.folder)

    def __repr__(self) -> str:
        return audit_text(self.results, self.folder)

    def _repr_html_(self) -> str:
        return as_html([*audit_blocks(self.results), f"Report: {self.folder / 'index.html'}"])


def audit(
    settings: str | Path,
    period: str | None = None,
    *,
    extract: str | Path | None = None,
    out: str | Path | None = None,
    force: bool = False,
    dask: str | None = None,
) -> Audit:
    """Audit one period of a register, as `ascertain audit` does.

    Raises InputError for wrong settings or unreadable input, and QualityError when the extract fails a check.
    """
    request = Request(
        Path(settings), period, Path(extract) if extract else None, Path(out) if out else None, force, dask
    )
    [folder] = run_audits([request], listener=lambda message: None)
    return Audit.open(folder)
