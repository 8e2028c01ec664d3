"""The three counts of two sources, and the estimates of the fourth."""

from dataclasses import dataclass
from typing import Literal

from estimation.table import CaptureTable

Formula = Literal["petersen", "chapman"]


@dataclass(frozen=True)
class Overlap:
    """Hook and Regal's (1992) a, b and c: the cases in both sources, in the first only, and in the second only."""

    both: int
    first_only: int
    second_only: int

    @classmethod
    def of(cls, table: CaptureTable) -> "Overlap":
        _, second_only, first_only, both = table.counts
        return cls(int(both), int(first_only), int(second_only))

    def missed(self, formula: Formula) -> float:
        """Petersen's bc/a, the maximum likelihood estimate, or Chapman's nearly unbiased bc/(a + 1)."""
        return self.first_only * self.second_only / self._divisor(formula)

    def variance(self, formula: Formula) -> float:
        """Of the estimated total. Chapman's is as Ramos and others (2020) give it."""
        a, b, c = self._divisor(formula), self.first_only, self.second_only
        return (a + b) * (a + c) * b * c / (a * a * (a + 1 if formula == "chapman" else a))

    def log_variance(self, formula: Formula) -> float:
        """Of the log of the number missed."""
        return 1 / self._divisor(formula) + 1 / self.first_only + 1 / self.second_only

    def _divisor(self, formula: Formula) -> int:
        return self.both + 1 if formula == "chapman" else self.both
