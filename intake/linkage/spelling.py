"""One spelling for each name, postcode and number; "" for what only says that it is not known.

The keys of records in a decisions file are made from these spellings, so a change here lapses stored decisions.
"""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

_NOT_KNOWN = {"unknown", "not known", "unk", "n/a", "n.a.", "none", "null", "missing", "anonymous", "anon"}
_SPREADSHEET_ERROR = re.compile(r"#n/a|#\S+[!?]|#+")
_TITLES = {"mr", "mrs", "ms", "miss", "dr", "prof", "jr", "sr", "sra"}
# Letters that Unicode does not take apart into a base and an accent.
_OWN_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ı": "i"})
_ACCENT = re.compile("[\u0300-\u036f]")
# Müller is also typed Mueller, and Åse Aase.
_SPELLED_OUT = re.compile(r"(?<=[aou])e|(?<=a)a")
_NAME_BREAK = re.compile(r"[\s.,/_\-‐–]+")
_FILLER = re.compile(r"0+|9{5,}|x{3,}|zz99.*")


def plain_letters(text: str) -> str:
    """In lower case and without accents."""
    if text.isascii():
        return text.lower()
    return _ACCENT.sub("", unicodedata.normalize("NFKD", text).casefold()).translate(_OWN_LETTERS)


def _known(text: str) -> str:
    plain = " ".join(plain_letters(text).split())
    return "" if plain in _NOT_KNOWN or _SPREADSHEET_ERROR.fullmatch(plain) else plain


def _letters(word: str) -> str:
    if word.isascii() and word.isalpha():
        return word
    # Marks count as letters: in the scripts of India they are the vowels.
    return "".join(letter for letter in word if unicodedata.category(letter)[0] in "LM" and letter != "ʼ")


def _words(text: str) -> tuple[str, ...]:
    words = (_letters(word) for word in _NAME_BREAK.split(_known(text)))
    return tuple(word for word in words if word and word not in _TITLES)


def spell_word(word: str) -> str:
    return _SPELLED_OUT.sub("", word)


def _joined(words: Iterable[str]) -> str:
    return "".join(map(spell_word, words))


@dataclass(frozen=True, repr=False)
class Name:
    """The words of a person's given and family names, and from them each key that a list may lack."""

    given: tuple[str, ...]
    family: tuple[str, ...]

    @classmethod
    def of(cls, first: str, last: str, whole: str) -> "Name":
        given, family = _words(first), _words(last)
        if given or family:
            # Beside a column of given names, one headed "Name" may hold the family name alone.
            rest = tuple(word for word in _words(whole) if word not in given + family)
            return cls(given or rest, family or rest)
        before, _, after = whole.partition(",")
        return cls(_words(after), _words(before)) if _words(after) else cls(_words(whole)[:-1], _words(whole)[-1:])

    @property
    def first_name(self) -> str:
        return _joined(self.given)

    @property
    def last_name(self) -> str:
        return _joined(self.family)

    @property
    def name(self) -> str:
        """The same in any order of the words."""
        return "".join(sorted(_joined([word]) for word in self.given + self.family))

    @property
    def initials(self) -> str:
        return self.given[0][0] + self.family[-1][0] if self.given and self.family else ""


def spell_name(text: str) -> str:
    return _joined(_words(text))


def spell_initials(text: str) -> str:
    return _letters(_known(text))


def spell_code(text: str) -> str:
    """Letters and digits alone. A spreadsheet's `123.0` is 123, but `00123` is not."""
    code = re.sub(r"[\W_]+", "", re.sub(r"^(\d+)\.0$", r"\1", _known(text)))
    return "" if code in ("na", "nan") else code


def spell_number(text: str) -> str:
    code = spell_code(text)
    return "" if _FILLER.fullmatch(code) else code


def spell_postcode(text: str) -> str:
    """Without leading zeros, which spreadsheets drop and which never tell two postcodes of a country apart."""
    return spell_number(text).lstrip("0")
