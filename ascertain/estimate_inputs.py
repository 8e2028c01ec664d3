"""Checks on what is typed into `estimate`, beside the table and the method's own options."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import fields
from difflib import get_close_matches
from numbers import Integral, Real
from typing import Any, get_args

from estimation.assumptions import Assumptions
from estimation.errors import InputError
from estimation.options import AnyMethod, MethodName, OneListMethod, no_such, spelt
from estimation.table import MAX_CASES, CaptureTable

MAX_POPULATION = 10**12
_OF_A_TABLE = ("counts", "sources", "case_column", "ticked", "unticked", "empty_is_no")


def names(given: str | Iterable[str] | None) -> tuple[str, ...]:
    """A list of names, or one text with commas between them."""
    if isinstance(given, str):
        return tuple(name.strip() for name in given.split(",") if name.strip())
    if given is None:
        return ()
    return tuple(map(str, given)) if isinstance(given, Iterable) else (str(given),)


def typed_table(counts: Sequence[int], sources: Sequence[str]) -> CaptureTable:
    """From the cases in both sources, in the first only, and in the second only."""
    given = list(counts) if isinstance(counts, Iterable) else [counts]
    problems = [
        f"The count {count!r} is not a whole number from 0 to {MAX_CASES:,}."
        for count in given
        if not (_within(count, 0, MAX_CASES) and count == int(count))
    ]
    if len(given) != 3:
        problems.append(
            f"Three counts are needed, not {len(given)}: in both sources, in the first only, in the second only."
        )
    if sources and not len(sources) == len(set(sources)) == 2:
        problems.append("Three counts are of two sources. Give two different names in `sources`, or leave it out.")
    if not problems and not any(given):
        problems.append("All three counts are 0, so there are no cases to estimate from.")
    if problems:
        raise InputError(*problems)
    both, first_only, second_only = map(int, given)
    return CaptureTable(tuple(sources) or ("first", "second"), (0, second_only, first_only, both))


def assumptions_of(given: Mapping[str, Any], used: bool) -> Assumptions:
    """The defaults with these changed. Where a list is due, one number stands for a list of one."""
    if not isinstance(given, Mapping):
        raise InputError('`assume` must be a dictionary, such as {"unseen_dependence": 0.2}.')
    defaults = {field.name: field.default for field in fields(Assumptions)}
    changes = {str(name).replace("-", "_"): value for name, value in given.items()}
    problems = (
        ["Only the method average takes `assume`. Leave it out, or use that method."] if given and not used else []
    )
    for name in [name for name in changes if name not in defaults]:
        nearest = "".join(f" Did you mean {match}?" for match in get_close_matches(name, defaults, n=1))
        problems.append(f"There is no assumption {name!r}.{nearest} Choose from: {', '.join(defaults)}.")
    if problems:
        raise InputError(*problems)
    alone = [name for name, value in changes.items() if isinstance(defaults[name], tuple) and isinstance(value, Real)]
    changes.update({name: (changes[name],) for name in alone})
    return Assumptions(**changes)


def method_problems(method: str, times: str | None, adjust: Sequence[str], given: Mapping[str, Any]) -> Iterator[str]:
    """Whether the method suits the input. `given` holds the keywords that only some kinds of method take."""
    for_one_list = get_args(OneListMethod)
    if method not in get_args(AnyMethod):
        yield no_such("method", method, get_args(AnyMethod))
    elif times is None and method in for_one_list:
        yield (
            f"The method {method} is for one list. Name the column that says how often each case was seen with "
            "`times` (--times). For several sources, use average or mth-chao."
        )
    elif times is not None and method not in for_one_list:
        yield f"The method {method} does not take one list. Leave `times` out, or use {', '.join(for_one_list)}."
    elif method not in get_args(MethodName):
        takes = () if method in for_one_list else _OF_A_TABLE
        for option in [option for option, value in given.items() if value is not None and option not in takes]:
            yield f"The method {method} does not take {spelt(option)}. Leave it out."
    if adjust and method != "truncated-poisson":
        yield "Only the method truncated-poisson takes `adjust`, with `times`. For separate estimates, use `by`."


def number_problems(population: float | None, per: int, target: float | None, header_line: int | None) -> Iterator[str]:
    if population is not None and not _within(population, 1, MAX_POPULATION):
        yield f"The population is {population!r}, but must be a number from 1 to {MAX_POPULATION:,}."
    if not (_within(per, 1, MAX_POPULATION) and per == int(per)):
        yield f"`per` is {per!r}, but must be a whole number such as 100 or 10000."
    if target is not None and not (_within(target, 0, 1) and target > 0):
        yield f"The target is {target!r}, but must be above 0 and at most 1: write 0.95 for 95% complete."
    if header_line is not None and not (isinstance(header_line, Integral) and header_line >= 1):
        yield f"`header_line` (--header-line) is {header_line!r}, but lines count from 1 at the top of the file."


def _within(value: object, least: float, most: float) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and not value < least and value <= most
