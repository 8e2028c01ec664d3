"""The `.po` catalogues: those in this folder, and a register's own, which add a language or mend a sentence."""

import gettext
import io
from collections.abc import Iterator
from functools import lru_cache
from importlib.resources import files
from pathlib import Path
from string import Formatter
from typing import TYPE_CHECKING

from estimation.errors import InputError
from reports.language import ENGLISH, Catalogue, Language

if TYPE_CHECKING:
    from babel.messages import Catalog, Message

Translations = tuple[tuple[str, bytes], ...]
"""The tag and the content of each of a register's own catalogues."""

TEMPLATE = "messages.pot"


def tag_of(name: str) -> str:
    """One spelling for de_ch, DE-CH and de-CH."""
    language, *rest = name.strip().replace("_", "-").split("-")
    return "-".join([language.lower(), *(part.title() if len(part) == 4 else part.upper() for part in rest)])


def built_in() -> list[str]:
    return sorted(file.name.removesuffix(".po") for file in files(__name__).iterdir() if file.name.endswith(".po"))


@lru_cache(maxsize=32)
def load_language(tag: str, own: Translations = ()) -> Language:
    """A regional language, such as de-CH, takes the sentences of de and its own forms of numbers and dates."""
    if tag == ENGLISH.tag and not own:
        return ENGLISH
    base, contents = tag.partition("-")[0], dict(own)
    known = sorted({ENGLISH.tag, *built_in(), *contents})
    if not ({tag, base} & set(known) and _is_locale(tag)):
        raise InputError(
            f"{tag!r} is not a known language. The known ones are {', '.join(known)}. To add one, put its .po file "
            "in a folder, and name that under `report.translations`."
        )
    texts = [(contents[name], True) for name in dict.fromkeys((tag, base)) if name in contents]
    texts += [((files(__name__) / f"{base}.po").read_bytes(), False)] if base in built_in() else []
    return Language(tag, tuple(_catalogue(_read(text, tag), is_own) for text, is_own in texts))


def untranslated(language: Language) -> int:
    """How many of the messages would appear in English."""
    if language.english:
        return 0
    template = _read((files(__name__) / TEMPLATE).read_bytes(), ENGLISH.tag)
    return sum(language.translation(_texts(message.id)[0]) is None for message in template if message.id)


def read_translations(folder: Path) -> Translations:
    """Refuse with every problem found."""
    if not folder.is_dir():
        raise InputError(f"there is no folder {folder}. Give its path from the settings file, or leave the key out.")
    found, problems = {}, []
    for file in sorted(folder.glob("[!.]*.po")):
        tag = tag_of(file.stem)
        if not _is_locale(tag):
            problems.append(f"{file.name} is not named for a language. Name it by the language's code, such as sv.po.")
            continue
        try:
            found[tag] = file.read_bytes().removeprefix(b"\xef\xbb\xbf")
            problems += [f"{file.name}, {problem}" for problem in problems_in(found[tag], tag)]
        except OSError as error:
            problems.append(f"{file.name} cannot be read ({error.strerror}). Check its permissions.")
    if not (found or problems):
        problems.append(f"{folder} holds no .po file. Put one there for each language, such as sv.po.")
    if problems:
        raise InputError(*problems)
    return tuple(found.items())


def problems_in(content: bytes, tag: str) -> Iterator[str]:
    from babel.messages.pofile import PoFileError

    try:
        catalog = _read(content, tag)
        _catalogue(catalog).plural(2)
    except PoFileError as error:
        yield f"line {error.lineno + 1}: this is not the form of a .po file. Compare it with {TEMPLATE}."
        return
    except (UnicodeError, LookupError):
        yield "its text is not in the encoding that it names. Save it as UTF-8."
        return
    except (ValueError, ArithmeticError):
        yield "its header cannot be read. Correct it, above all `Plural-Forms`, or remove it."
        return
    for message in filter(_translated, catalog):
        wanted = set().union(*map(_placeholders, _texts(message.id)))
        # "One case" needs no number.
        needed = wanted - {"{count}"} if message.pluralizable else wanted
        if not all(needed <= _placeholders(text) <= wanted for text in _texts(message.string)):
            names = ", ".join(sorted(wanted)) or "none"
            yield f"line {message.lineno}: the translation must keep the placeholders of its message ({names})."


def _read(content: bytes, tag: str) -> "Catalog":
    from babel.messages.pofile import read_po

    return read_po(io.BytesIO(content), locale=tag.replace("-", "_"), abort_invalid=True)


def _catalogue(catalog: "Catalog", own: bool = True) -> Catalogue:
    forms = {_texts(message.id)[0]: _texts(message.string) for message in filter(_translated, catalog)}
    return Catalogue(forms, gettext.c2py(catalog.plural_expr), own)


def _translated(message: "Message") -> bool:
    return bool(message.id) and not message.fuzzy and all(_texts(message.string))


def _texts(text: str | tuple[str, ...] | list[str] | None) -> tuple[str, ...]:
    """Babel pads a plural with the rare forms, such as French's for millions. The last one given serves for those."""
    texts = tuple(text) if isinstance(text, tuple | list) else (text or "",)
    return _texts(texts[:-1]) if len(texts) > 2 and not texts[-1] else texts


def _placeholders(text: str) -> set[str]:
    """As written, so that a translation can neither change a format nor reach into a value."""
    try:
        fields = [field for field in Formatter().parse(text) if field[1] is not None]
    except ValueError:
        return {text}
    return {f"{{{name}{f'!{kind}' if kind else ''}{f':{form}' if form else ''}}}" for _, name, form, kind in fields}


def _is_locale(tag: str) -> bool:
    from babel import localedata

    return tag.replace("-", "").isalnum() and localedata.exists(tag.replace("-", "_"))
