"""What a quality check is made of."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd
from great_expectations.expectations import Expectation

from expectations.evidence import Evidence, Subject
from register.quality import Severity
from register.settings import Settings


@dataclass(frozen=True, eq=False, repr=False)
class Failure:
    """The entries of the subject's table that an expectation did not expect, and the notifications behind them."""

    entries: pd.DataFrame
    rows: pd.DataFrame
    evidence: Evidence


@dataclass(frozen=True, kw_only=True)
class Rule:
    """`fault` completes "3 notifications …" or "3 cases …": for one, then for several. `detail` adds a sentence."""

    name: str
    severity: Severity
    title: str
    subject: Subject
    expectation: Expectation
    fault: tuple[str, str]
    why: str
    remedy: str
    detail: Callable[[Failure], str] = lambda failure: ""
    needs: Callable[[Settings], object] = lambda settings: True
    """What the settings must have for the check to mean anything. Without it the check is left out."""
