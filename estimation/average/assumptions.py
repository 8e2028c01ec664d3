"""What the average takes on trust. Free of numpy, since `--help` imports it."""

from dataclasses import dataclass

from estimation.errors import InputError


@dataclass(frozen=True)
class Assumptions:
    """The beliefs about dependence that the counts cannot settle."""

    unseen_dependence: float = 0.2
    """Standard deviation, on the log of the missed cases, of the dependence that no table can show."""

    def __post_init__(self) -> None:
        if not 0 <= self.unseen_dependence <= 3:
            raise InputError(f"unseen_dependence is {self.unseen_dependence}. Give a number from 0 to 3.")
