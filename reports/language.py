"""The language that is being written in, and its gettext functions. Outside `speaking` it is English.

A message is a whole sentence with named placeholders, as in `_("It covers {period}.", period=name)`.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass(frozen=True)
class Catalogue:
    """Each English message's translations: one, or one for each of the language's plural forms."""

    forms: Mapping[str, tuple[str, ...]]
    plural: Callable[[int], int]
    own: bool = False
    """Whether it is the register's, and not built in."""


@dataclass(frozen=True)
class Language:
    """`tag` is as in HTML's `lang`, such as de or de-CH. The first catalogue that has a message gives it."""

    tag: str = "en"
    catalogues: tuple[Catalogue, ...] = ()

    @property
    def english(self) -> bool:
        return self.tag.partition("-")[0] == "en"

    @property
    def locale(self) -> str:
        return self.tag.replace("-", "_")

    def translation(self, message: str, count: int = 1) -> str | None:
        for catalogue in self.catalogues:
            if forms := catalogue.forms.get(message):
                return forms[min(catalogue.plural(count), len(forms) - 1)]
        return None


ENGLISH = Language()
# Pages are rendered in threads, each of which has its own.
_SPOKEN = ContextVar("language", default=ENGLISH)


def spoken() -> Language:
    return _SPOKEN.get()


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    token = _SPOKEN.set(language)
    try:
        yield
    finally:
        _SPOKEN.reset(token)


def _(message: str, /, **values: object) -> str:
    return _filled(spoken().translation(message) or message, values)


def ngettext(singular: str, plural: str, n: int, /, **values: object) -> str:
    return _filled(spoken().translation(singular, n) or (singular if n == 1 else plural), values)


def own_words(text: str) -> str:
    """A name that the register chose, such as a source's, which its own catalogue may translate."""
    return next((each.forms[text][0] for each in spoken().catalogues if each.own and text in each.forms), text)


def _filled(text: str, values: Mapping[str, object]) -> str:
    return text.format_map(values) if values else text
