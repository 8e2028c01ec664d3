"""What the average takes on trust. Free of numpy, since `--help` imports it."""

from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Real

from estimation.errors import InputError

MAX_ALTERNATIVES = 8

_RANGES = {
    "heterogeneity": (0, 3),
    "heterogeneity_scale": (0.01, 100),
    "heterogeneity_doubt": (0, 2),
    "heterogeneity_decay": (0.5, 1.2),
    "heterogeneity_correlation": (0, 0.99),
    "weak_dependence": (0, 3),
    "higher_order_ratio": (0, 1),
    "strong_partners": (0, 14),
    "strong_triples": (0, 7),
    "strong_mean": (-2, 2),
    "strong_spread": (0, 3),
    "extreme_share": (0, 1),
    "extreme_spread": (0, 10),
    "unseen_dependence": (0, 3),
    "hidden_cases": (0, 2),
    "capture_spread": (0.5, 100),
    "two_source_odds_ratios": (0.01, 100),
}
_LIST_LENGTHS = {
    "heterogeneity": (1, MAX_ALTERNATIVES),
    "weak_dependence": (1, MAX_ALTERNATIVES),
    "two_source_odds_ratios": (2, 2),
}


@dataclass(frozen=True)
class Assumptions:
    """Beliefs about dependence between sources, before the counts are seen.

    Dependence is a log odds ratio, and a spread is a standard deviation. Raises InputError with every mistake.
    """

    heterogeneity: tuple[float, ...] = (0.0, 0.2, 0.45, 0.9)
    """The possible sizes of the dependence that all pairs share, because some cases are easier to find."""
    heterogeneity_scale: float = 0.3
    """Each of those sizes is likely in proportion to exp(−size ÷ scale)."""
    heterogeneity_doubt: float = 0.45
    """The spread of that dependence, as a share of its size."""
    heterogeneity_decay: float = 0.95
    """The share of it that is left for each further source that knows a case."""
    heterogeneity_correlation: float = 0.6
    """How closely its size among cases known to few sources follows that among cases known to one more."""
    weak_dependence: tuple[float, ...] = (0.02, 0.05, 0.2)
    """Equally likely spreads of the dependence that every pair of sources has of its own."""
    higher_order_ratio: float = 0.6
    """The spread of three-source terms as a share of that of pairs; squared, of what is left in each pattern."""
    strong_partners: float = 0.9
    """The number of other sources on which a source is expected to depend strongly."""
    strong_triples: float = 0.2
    """The number of strong three-source terms in which a source is expected to take part."""
    strong_mean: float = 0.45
    """The mean of a strong dependence within a pair. That of a strong three-source term is 0."""
    strong_spread: float = 0.75
    """The spread of a strong term."""
    extreme_share: float = 0.04
    """The share of strong terms that are extreme, as when one source copies or excludes another."""
    extreme_spread: float = 3.0
    """The spread of an extreme term, around 0."""
    unseen_dependence: float = 0.05
    """A spread added to the log of the number missed, for dependence that leaves no trace in the counts."""
    capture_spread: float = 2.5
    """The spread of each source's log odds of a capture, around odds of 1 to the number of sources."""
    two_source_odds_ratios: tuple[float, float] = (0.5, 4.0)
    """With only two sources, the interval holds for every odds ratio from the first to the second."""
    hidden_cases: float = 0.25
    """Room for cases hidden from every source: an upward spread on the log of the total, per unit of dependence."""

    def __post_init__(self) -> None:
        for name in _LIST_LENGTHS:
            if isinstance(getattr(self, name), list):
                object.__setattr__(self, name, tuple(getattr(self, name)))
        if problems := list(self._problems()):
            raise InputError(*problems)

    def _problems(self) -> Iterator[str]:
        for name, (least, most) in _RANGES.items():
            value = getattr(self, name)
            if name not in _LIST_LENGTHS:
                if not _between(value, least, most):
                    yield f"The assumption `{name}` is {value!r}, but must be a number from {least} to {most}."
                continue
            shortest, longest = _LIST_LENGTHS[name]
            is_list = isinstance(value, tuple)
            if not (is_list and shortest <= len(value) <= longest and all(_between(v, least, most) for v in value)):
                length = shortest if shortest == longest else f"{shortest} to {longest}"
                yield (
                    f"The assumption `{name}` is {list(value) if is_list else value!r}, but must be a list of "
                    f"{length} numbers, each from {least} to {most}."
                )
            elif name == "two_source_odds_ratios" and value[0] > value[1]:
                yield f"The assumption `{name}` is {list(value)}. Put the lower odds ratio first."


def _between(value: object, least: float, most: float) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and least <= float(value) <= most
