"""The methods, and what can be set on each. Nothing heavy is imported here, since `--help` reads it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from numbers import Integral, Real
from typing import Any, Literal, get_args

from estimation.assumptions import Assumptions
from estimation.errors import InputError

MethodName = Literal[
    "average",
    "eurocat",
    "best",
    "fixed",
    "petersen",
    "chapman",
    "m0",
    "mb",
    "mth-chao",
    "mth-darroch",
    "sample-coverage",
    "bayes",
    "latent-class",
]
OneListMethod = Literal["chao", "zelterman", "truncated-poisson"]
AnyMethod = Literal[MethodName, "jolly-seber", OneListMethod]
"""With those that suit `estimate` and no audit, since they take occasions or one list in place of sources."""
Criterion = Literal["aic", "bic", "bic-draper"]
IntervalKind = Literal["wald", "profile", "goodness-of-fit", "pearson", "lognormal", "normal", "bootstrap"]


@dataclass(frozen=True)
class Method:
    """`module` has `estimate(table, options) -> Fit`, and is imported only when it is used."""

    module: str
    intervals: tuple[IntervalKind, ...] = ()
    takes: tuple[str, ...] = ()
    """Which it takes of the options that not every method does."""
    min_source: int = 0
    takes_any_overlap: bool = False
    """Whether it goes back to the sources as they are, where its own `min_source` would merge away every overlap."""


_LOGLINEAR: tuple[IntervalKind, ...] = ("wald", "profile", "bootstrap")
_TWO_SOURCE: tuple[IntervalKind, ...] = ("wald", "lognormal", "goodness-of-fit", "pearson", "normal")
_SEARCH = ("criterion", "max_order", "replicates")

METHODS: dict[MethodName, Method] = {
    "average": Method(".average.estimator", min_source=10, takes_any_overlap=True),
    "eurocat": Method(".loglinear.eurocat", _LOGLINEAR, _SEARCH, min_source=10),
    "best": Method(".loglinear.best", _LOGLINEAR, _SEARCH),
    "fixed": Method(".loglinear.fixed", _LOGLINEAR, ("terms", "replicates")),
    "petersen": Method(".two_sources.estimator", _TWO_SOURCE, ("odds_ratio",)),
    "chapman": Method(".two_sources.estimator", _TWO_SOURCE, ("odds_ratio",)),
    "m0": Method(".loglinear.m0", _LOGLINEAR, ("replicates",)),
    "mb": Method(".loglinear.mb", _LOGLINEAR, ("replicates",)),
    "mth-chao": Method(".loglinear.mth_chao", _LOGLINEAR, ("replicates",)),
    "mth-darroch": Method(".loglinear.mth_darroch", _LOGLINEAR, ("replicates",)),
    "sample-coverage": Method(".sample_coverage", ("lognormal", "bootstrap"), ("replicates",)),
    "bayes": Method(".bayes.estimator"),
    "latent-class": Method(".latent_class.estimator"),
}
_UNSET: dict[str, Any] = {"criterion": None, "max_order": None, "terms": (), "odds_ratio": None, "replicates": None}
_WHOLE_NUMBERS_FROM = {"seed": 0, "min_source": 0, "max_order": 1, "replicates": 20}


@dataclass(frozen=True)
class Options:
    """How to estimate. None leaves the choice to the method. Raises InputError with every mistake."""

    method: MethodName = "average"
    level: float = 0.95
    seed: int = 0
    min_source: int | None = None
    interval: IntervalKind | None = None
    criterion: Criterion | None = None
    max_order: int | None = None
    terms: tuple[str, ...] = ()
    odds_ratio: float | None = None
    """Between two sources, in place of the 1 of independence."""
    replicates: int | None = None
    """How many resamples a bootstrap draws."""
    assumptions: Assumptions = field(default_factory=Assumptions)
    """What `average` assumes. Any method accepts them, since a report shows `average` beside it."""

    def __post_init__(self) -> None:
        problems = [*self._unknown_names(), *self._bad_numbers()]
        if self.method in get_args(MethodName):
            problems += self._not_taken()
        if problems:
            raise InputError(*problems)

    def for_method(self, method: MethodName) -> "Options":
        """These options for another method: its own interval, and only those of the rest that every method takes."""
        return self if method == self.method else replace(self, method=method, interval=None, **_UNSET)

    def _unknown_names(self) -> Iterator[str]:
        for option, kind in (("method", MethodName), ("interval", IntervalKind), ("criterion", Criterion)):
            value, known = getattr(self, option), get_args(kind)
            if value not in known and (value is not None or option == "method"):
                yield no_such(option, value, known)

    def _bad_numbers(self) -> Iterator[str]:
        if not (isinstance(self.level, Real) and 0 < self.level < 1):
            yield f"The level is {self.level!r}, but must lie between 0 and 1: write 0.95 for a 95% interval."
        if self.odds_ratio is not None and not (isinstance(self.odds_ratio, Real) and 1e-6 <= self.odds_ratio <= 1e6):
            yield f"The odds ratio is {self.odds_ratio!r}, but must lie between 0.000001 and 1,000,000."
        for option, least in _WHOLE_NUMBERS_FROM.items():
            value = getattr(self, option)
            if (value is not None or option == "seed") and not (isinstance(value, Integral) and int(value) >= least):
                yield f"{spelt(option)} is {value!r}, but must be a whole number, {least} or more."
        if isinstance(self.replicates, Integral) and self.replicates > 10**6:
            yield f"`replicates` is {self.replicates}, but must be 1,000,000 or fewer."

    def _not_taken(self) -> Iterator[str]:
        method = METHODS[self.method]
        for option, unset in _UNSET.items():
            if getattr(self, option) != unset and option not in method.takes:
                takers = ", ".join(name for name, other in METHODS.items() if option in other.takes)
                yield f"The method {self.method} does not take {spelt(option)}. Leave it out, or use one of: {takers}."
        if self.interval in get_args(IntervalKind) and self.interval not in method.intervals:
            takers = ", ".join(name for name, other in METHODS.items() if self.interval in other.intervals)
            offer = f"Choose from {', '.join(method.intervals)}" if method.intervals else "Leave `interval` out"
            yield f"The method {self.method} has no {self.interval} interval. {offer}, or use one of: {takers}."
        if self.replicates is not None and "wald" in method.intervals and self.interval != "bootstrap":
            yield "`replicates` counts the resamples of a bootstrap. Leave it out, or choose the bootstrap interval."


def no_such(option: str, value: object, known: tuple[str, ...]) -> str:
    nearest = "".join(f" Did you mean {name}?" for name in get_close_matches(str(value), known, n=1))
    return f'There is no {option} "{value}".{nearest} Choose from: {", ".join(known)}.'


def spelt(option: str) -> str:
    """An option as the settings and Python spell it, and as the command line does where that differs."""
    return f"`{option}`" + (f" (--{option.replace('_', '-')})" if "_" in option else "")
