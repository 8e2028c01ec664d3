"""The quality checks from Python."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from intake.extract import settings_or_all_problems
from intake.summary import Read, summary_of
from intake.waiting import ATTENDED_SECONDS, read_settled
from register.counting import build_cases
from register.json_form import to_plain
from register.notifications import Notifications
from register.quality import Check, QualityResult
from register.settings import Settings
from reports.terminal.blocks import Block, as_html, as_text
from reports.terminal.quality import quality_blocks, read_sentence
from results.result import FORMAT


@dataclass(frozen=True, repr=False)
class Checked:
    """The result of `check`."""

    quality: QualityResult
    read: Read | None = None

    @property
    def passed(self) -> bool:
        return self.quality.passed

    @property
    def checks(self) -> tuple[Check, ...]:
        return self.quality.checks

    def to_dict(self) -> dict[str, Any]:
        """What `ascertain check --json` prints."""
        return {"format": FORMAT, "read": to_plain(self.read), "quality": to_plain(self.quality)}

    def to_frame(self) -> pd.DataFrame:
        """One row for each check."""
        return pd.DataFrame(map(vars, self.checks))[["name", "severity", "passed", "unexpected", "lines", "message"]]

    def __repr__(self) -> str:
        return as_text(self._blocks())

    def _repr_html_(self) -> str:
        return as_html(self._blocks())

    def _blocks(self) -> list[Block]:
        return [*([read_sentence(self.read)] if self.read else []), *quality_blocks(self.quality)]


def check(settings: str | Path, *, extract: str | Path | None = None) -> Checked:
    """Run the quality checks on a register's extract, and write nothing. A failed check is a result, not an error."""
    loaded = settings_or_all_problems(settings, extract)
    return checked(read_settled(loaded, ATTENDED_SECONDS), loaded)


def checked(notifications: Notifications, settings: Settings) -> Checked:
    # Great Expectations takes seconds to import, which unreadable input need not wait for.
    from expectations.validation import check_quality

    quality = check_quality(notifications, settings)
    if quality.passed and settings.checked:
        from results.checked import refuse_unknown_samples

        refuse_unknown_samples(build_cases(notifications, settings), settings)
    return Checked(quality, summary_of(notifications, settings))
