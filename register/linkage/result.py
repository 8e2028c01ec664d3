"""What errors of linkage would do to the total, as it is stored and shown."""

from dataclasses import dataclass
from typing import Literal

from estimation.result import Interval, Status

ScenarioKind = Literal["as_linked", "all_joined", "all_apart", "missed_links", "false_diagnoses"]


@dataclass(frozen=True)
class Scenario:
    """The whole register's estimate under one supposition, which `description` puts in words."""

    kind: ScenarioKind
    rate: float | None
    description: str
    status: Status
    reason: str | None
    found: int
    total: Interval
    completeness: Interval


@dataclass(frozen=True)
class LinkageEffect:
    """The first of `scenarios` is the audit's own estimate. `doubtful_pairs` counts those undecided, of any period."""

    doubtful_pairs: int
    scenarios: tuple[Scenario, ...]
