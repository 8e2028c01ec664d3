"""A record's name word by word, and what it tells if it only stands in for a baby's."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from intake.linkage.spelling import Name, plain_letters, spell_word

_BOY = "boy babyboy bb bm male maleinfant junge knabe garcon hijo filho menino masculino varon jongen dreng gutt pojke"
_BOY += " zoon maschio poika chlopiec"
_GIRL = "girl babygirl bg bf female femaleinfant madchen maedchen fille hija filha menina feminino femenino meisje pige"
_GIRL += " dochter femmina tytto flicka dziewczynka"
_SEXES = dict.fromkeys(_BOY.split(), "male") | dict.fromkeys(_GIRL.split(), "female")
_MULTIPLE = "twin twins triplet zwilling drilling jumeau jumelle gemelo gemela gemelar gemello tweeling tvilling"
_BABY = (
    "baby babyof infant inf newborn neonate nb unnamed noname nn child fetus foetus stillborn stillbirth bebe rn recem "
    "recien neonato neonata saugling saeugling neugeborenes nouveau enfant"
)
_STAND_INS = {*_SEXES, *_MULTIPLE.split(), *_BABY.split()}
_OTHERS = re.compile(r"(b o|[sd] o|new born|no name|not (yet )?named|(son|daughter) of|kind( [mw])?$)( |$)")
# Hospitals also call a baby after its mother: Wendysgirl.
_RUN_TOGETHER = re.compile(r"(baby|twin)(boy|girl)?[abc]?|[a-z]{3,}s(boy|girl)")
_ORDERS = {
    word: str(number)
    for number, words in enumerate(("1 a i one first", "2 b ii two second", "3 c iii three third", "4 iv four"), 1)
    for word in words.split()
}
_MANY = 4
_OF = {"of", "o", "de", "da", "do", "di", "von", "van"}


class WrittenName(NamedTuple):
    """An unnamed baby has no given names. `order` is its place among twins, where the record tells that."""

    unnamed: bool = False
    given: tuple[str, ...] = ()
    family: tuple[str, ...] = ()
    sex: str = ""
    order: str = ""

    def __repr__(self) -> str:
        return "WrittenName(…)"


def written_name(name: Name, cells: str) -> WrittenName:
    """`cells` is the name as it was typed, which still has its digits."""
    stand_in, family = _split(name)
    if not stand_in:
        return WrittenName(False, _spelled(name.given), _spelled(name.family))
    own = stand_in[: next((place for place, word in enumerate(stand_in) if word in _OF), len(stand_in))]
    marks = re.findall(r"(?<![0-9])[1-4](?![0-9])", plain_letters(cells))
    marks += [*own[1:], *(word[-1] for word in own if re.fullmatch(r"(baby|twin)(boy|girl)?[abc]", word))]
    marks += own[:1] if len(own) > 1 else ()
    sexes = [_SEXES.get(word) or _SEXES.get("".join(re.findall("boy|girl", word))) for word in own]
    order = next((_ORDERS[mark] for mark in marks if mark in _ORDERS), "")
    twin = "?" if set(own) & set(_MULTIPLE.split()) else ""
    return WrittenName(True, (), _spelled(family), next(filter(None, sexes), ""), order or twin)


def with_own_stand_ins(lists: Sequence[Sequence[WrittenName]]) -> list[WrittenName]:
    """A given name that many families have in one list and hardly any in the others is that list's word for a baby.

    That is only a guess, so such a record is taken as a twin would be: doubtful, and never joined.
    """
    families = [
        Counter(given for given, _ in {(name.given, name.family) for name in one if name.given}) for one in lists
    ]
    everywhere, names = sum(families, Counter[tuple[str, ...]]()), []
    for one, own in zip(lists, families, strict=True):
        size, elsewhere = own.total(), everywhere.total() - own.total()
        stand_ins = {
            given
            for given, times in own.items()
            if times >= max(_MANY, size / 20) and times * elsewhere / size >= _MANY + 10 * (everywhere[given] - times)
        }
        names += [WrittenName(True, (), name.family, "", "?") if name.given in stand_ins else name for name in one]
    return names


def _split(name: Name) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The words that stand in for a given name, if any do, and the family name."""
    words = name.given + name.family
    if name.given and _stands_in(name.given):
        without_family = len(name.given) == 1 and all(word in _SEXES for word in name.family)
        return (words, ()) if without_family else (name.given, name.family)
    # "Smith Baby Boy". One such word alone may be a family name.
    for place in range(1, len(words)) if words and (words[-1] in _STAND_INS or words[-1] in _ORDERS) else ():
        end = words[place:]
        if end[0] in _STAND_INS and all(word in _STAND_INS or word in _ORDERS for word in end):
            return (end, words[:place]) if len(end) > 1 or end[0] in ("twin", "babyboy", "babygirl") else ((), ())
    return (), ()


def _stands_in(given: tuple[str, ...]) -> bool:
    first = given[1] if given[0] in _ORDERS and len(given) > 1 else given[0]
    return first in _STAND_INS or bool(_RUN_TOGETHER.fullmatch(first) or _OTHERS.match(" ".join(given)))


def _spelled(words: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(map(spell_word, words))
