"""Setting off a part of a plain sentence on a page. The rest of the sentence stays text."""

import re

from markupsafe import Markup

from register.text import printable

_CODE = re.compile(r"`([\w .,:=\[\]-]+)`")


def with_code(message: str) -> Markup:
    """Messages are written for a terminal too, where a setting or a command stands between backticks."""
    return _set_off(_CODE.split(message), Markup("<code>{}</code>"))


def with_name(sentence: str, name: str) -> Markup:
    """Quote a source where it is first named, so that a code such as delivery_download reads as a name."""
    return _set_off(re.split(rf"(?<!\S)({re.escape(name)})(?!\S)", sentence, maxsplit=1), Markup("<q>{}</q>"))


def _set_off(pieces: list[str], element: Markup) -> Markup:
    """Every second piece goes into the element."""
    texts = map(printable, pieces)
    return Markup().join(element.format(text) if place % 2 else text for place, text in enumerate(texts))
