"""Filling a template: the built-in one, or the register's own of the same name."""

import traceback
from difflib import get_close_matches
from functools import cache, lru_cache

from jinja2 import (
    ChoiceLoader,
    Environment,
    FunctionLoader,
    PackageLoader,
    PrefixLoader,
    StrictUndefined,
    TemplateError,
    TemplateSyntaxError,
    meta,
    select_autoescape,
)
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

import templates
from estimation.errors import InputError
from register.text import printable
from reports.language import _, ngettext
from reports.parts import with_code
from reports.wording import long_date

Overrides = tuple[tuple[str, str], ...]
"""The name and text of each of a register's own templates."""

OWN_FILE = "own template "


@cache
def _built_in() -> PackageLoader:
    return PackageLoader(templates.__name__, "")


@lru_cache(maxsize=8)
def _environment(overrides: Overrides) -> Environment:
    texts = dict(overrides)
    own = FunctionLoader(lambda name: (texts[name], OWN_FILE + name, None) if name in texts else None)
    environment = ImmutableSandboxedEnvironment(
        # Under `builtin/` an overriding template can extend the one that it replaces.
        loader=ChoiceLoader([own, _built_in(), PrefixLoader({"builtin": _built_in()})]),
        autoescape=select_autoescape(disabled_extensions=("txt",), default=True),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        finalize=_printable,
        extensions=["jinja2.ext.i18n"],
    )
    # The new style would take a translation for markup. In the old one it is text, and is escaped.
    environment.install_gettext_callables(_, ngettext, newstyle=False)  # type: ignore[attr-defined]
    environment.filters.update(with_code=with_code, long_date=long_date, css_text=_css_text)
    return environment


def built_in_environment() -> Environment:
    return _environment(())


def _css_text(text: str) -> str:
    return "".join(letter if letter.isalnum() or letter == " " else f"\\{ord(letter):06x}" for letter in text)


def _printable(value: object) -> object:
    """A direction override in a name would reverse the figures after it, and None is never a word for a page."""
    if isinstance(value, str) and not isinstance(value, Markup):
        return value if value.isprintable() else "\n".join(map(printable, value.expandtabs(1).splitlines()))
    return "" if value is None else value


def render(name: str, overrides: Overrides, **data: object) -> str:
    try:
        return _environment(overrides).get_template(name).render(data)
    except Exception as error:
        # A template can raise anything. It is the register's to mend if one of its own was running, or if a
        # built-in one missed something that the register's should have given it.
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.startswith(OWN_FILE)]
        if frames:
            raise InputError(_problem(frames[-1].filename.removeprefix(OWN_FILE), frames[-1].lineno, error)) from None
        if overrides and isinstance(error, TemplateError):
            raise InputError(
                f"{name} cannot be filled with the register's own templates ({', '.join(dict(overrides))}): {error}. "
                "Compare each with the built-in one that it replaces."
            ) from None
        raise


def override_problems(overrides: Overrides) -> list[str]:
    """Templates that cannot be parsed, and those that would silently have no effect."""
    problems, used = [], set()
    for name, text in overrides:
        try:
            used |= set(meta.find_referenced_templates(built_in_environment().parse(text)))
        except (TemplateSyntaxError, RecursionError) as error:
            problems.append(_problem(name, getattr(error, "lineno", 1), error))
    known = [name for name in _built_in().list_templates() if "__" not in name]
    for name in dict(overrides):
        if name not in known and name not in used:
            nearest = get_close_matches(name, known, n=1, cutoff=0)[0]
            problems.append(f"{name} replaces no built-in template, and no other includes it. Did you mean {nearest}?")
    return problems


def _problem(name: str, line: int | None, error: Exception) -> str:
    return f"The template {name} fails on line {line}: {error}. Correct it, or remove it to use the built-in one."
