"""Which of a register's own codes mean spontaneous and which solicited."""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from intake.guess.profile import Profile
from intake.guess.result import Choice, Doubt
from intake.sheets.headings import suggests
from intake.values.spellings import MARKS
from register.notifications import SOLICITED, SPONTANEOUS
from register.text import code_key

_WORDS = {
    SPONTANEOUS: r"^(spont|espont|un ?(solicit|ask|prompt|request)|passiv|unaufgef"
    r"|(not|non) ?(solicit|sollicit|ask|request))",
    SOLICITED: r"^(sol$|soll?icit|sollecit|req|on request|asked|prompted|chased|angefordert|angefragt|demand|richiest)",
}
_OPPOSITE = {SPONTANEOUS: SOLICITED, SOLICITED: SPONTANEOUS}
_QUESTION = "Which code means that a notification was sent unasked?"
_RARE = 0.01
_CLEAR_LEAD = 0.1


def label_of_word(text: str) -> str | None:
    return next((label for label, pattern in _WORDS.items() if suggests(text, pattern)), None)


def guess_labels(
    rows: dict[str, int], shares: dict[str, float], heading: str = ""
) -> tuple[dict[str, tuple[str, ...]], list[Doubt]]:
    """`rows` counts each code's notifications, and `shares` gives the share of the cases that have one of them."""
    meaning = {code: label for code in rows if (label := label_of_word(code) or _answer(heading, code))}
    usual = [code for code, count in rows.items() if count > _RARE * sum(rows.values())]
    doubts = []
    if len(usual) <= 2 and set(usual) - set(meaning) and (guessed := _from_the_cases(usual, meaning, shares)):
        meaning |= guessed
        taken = " and ".join(f'"{code}" for {label}' for code, label in guessed.items())
        evidence = " and ".join(f'{shares[code]:.0%} have "{code}"' for code in usual)
        message = (
            f"The codes do not say what they mean. This is a guess: {taken}. Every case should have a spontaneous "
            f"notification, and of these cases {evidence}. If the guess is wrong, so is every estimate."
        )
        swapped = meaning | {code: _OPPOSITE[label] for code, label in guessed.items()}
        doubts.append(Doubt("labels", message, True, _QUESTION, _choice(meaning), (_choice(swapped),)))
    if left := [code for code in rows if code not in meaning]:
        codes = ", ".join(f'"{code}"' for code in left)
        message = f"It cannot be told what these labels mean: {codes}. The audit stops until they are listed here."
        ways = product(_WORDS, repeat=len(left)) if len(left) <= 3 else ()
        choices = tuple(_choice(meaning | dict(zip(left, way, strict=True))) for way in ways)
        doubts.append(Doubt("labels", message, True, _QUESTION, None, choices))
    return _own_codes(meaning), doubts


def _own_codes(meaning: dict[str, str]) -> dict[str, tuple[str, ...]]:
    own = {label: tuple(c for c in meaning if meaning[c] == label and code_key(c) != label) for label in _WORDS}
    return {label: codes for label, codes in own.items() if codes}


def _choice(meaning: dict[str, str]) -> Choice:
    unasked = " and ".join(f'"{code}"' for code, label in meaning.items() if label == SPONTANEOUS)
    return Choice(unasked or "None of them", {"labels": {key: list(own) for key, own in _own_codes(meaning).items()}})


def case_shares(profile: Profile, case: NDArray[np.integer]) -> dict[str, float]:
    cases = len(np.unique(case))
    values = enumerate(profile.column.categories.tolist())
    return {value: len(np.unique(case[profile.column.codes == code])) / cases for code, value in values}


def _answer(heading: str, code: str) -> str | None:
    """A column headed "solicited" may hold yes and no."""
    asked, ticked = label_of_word(heading.lower().removeprefix("is_").removeprefix("was_")), MARKS.get(code_key(code))
    if asked is None or ticked is None or suggests(heading, r"spont.* solicit|solicit.* spont"):
        return None
    return asked if ticked else _OPPOSITE[asked]


def _from_the_cases(codes: list[str], meaning: dict[str, str], shares: dict[str, float]) -> dict[str, str]:
    """Nothing where the cases do not clearly favour one reading."""
    if known := [meaning[code] for code in codes if code in meaning]:
        return {code: _OPPOSITE[known[0]] for code in codes if code not in meaning and code.isalnum()}
    first, *others = sorted(codes, key=shares.__getitem__, reverse=True)
    if any(shares[first] - shares[other] < _CLEAR_LEAD for other in others):
        initials = {code_key(code): code for code in codes}
        return {initials["s"]: SPONTANEOUS, initials["r"]: SOLICITED} if set(initials) == {"s", "r"} else {}
    return {first: SPONTANEOUS} | dict.fromkeys(others, SOLICITED)
