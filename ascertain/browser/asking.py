"""What a question is, and the doubts that are still to be asked.

A page sends back only which question and which option. What that changes is looked up here again, so no setting can
be reached but through a question.
"""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ascertain.browser.open_register import Reading, Survey
from estimation.errors import InputError
from intake.guess.result import Choice, Doubt
from register.settings import Settings
from register.settings.editing import Changes, changed
from register.settings.section import as_list

_MOST_BUTTONS = 4


def _key(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]


@dataclass(frozen=True)
class Option:
    text: str
    changes: Changes
    chosen: bool

    @property
    def key(self) -> str:
        return _key(self.text)


@dataclass(frozen=True)
class Question:
    """It has `options`, or else shows a `value`, and `typed` gives the changes for another."""

    text: str
    options: Sequence[Option] = ()
    doubts: Sequence[Doubt] = ()
    value: str = ""
    typed: Callable[[str], Changes] | None = None
    always_a_list: bool = False
    about: str = ""
    """What it is known by, where its words may change or be another question's too."""

    @property
    def key(self) -> str:
        return _key(self.about or self.text)

    @property
    def as_list(self) -> bool:
        return len(self.options) > _MOST_BUTTONS or self.always_a_list

    @property
    def open(self) -> bool:
        return bool(self.options) and not any(option.chosen for option in self.options)

    def changes(self, answer: str) -> Changes:
        if self.typed:
            return self.typed(" ".join(answer.split()))
        for option in self.options:
            if option.key == answer:
                return option.changes
        raise InputError("That is no longer one of the answers, as the settings have changed. Choose again.")


@dataclass(frozen=True)
class Topic:
    title: str
    help: str
    questions: Sequence[Question]
    doubts: Sequence[Doubt] = ()
    folded: bool = False


class Asking:
    def __init__(self, settings: Settings, values: dict[str, Any], survey: Survey, reading: Reading) -> None:
        self.settings, self.values, self.survey, self.reading = settings, values, survey, reading
        doubts = survey.guess.doubts if survey.guess else ()
        fits = survey.guess is not None and survey.guess.layout == settings.layout
        # What `init` says under `extract`, the checks say too, and of the present answers.
        self.doubts = [d for d in doubts if d.setting != "extract" and (fits or "layout" in keys_of(d))]

    def taken(self, *keys: str) -> list[Doubt]:
        """The doubts whose answers change just these keys. They are not asked again."""
        found = [doubt for doubt in self.doubts if keys_of(doubt) == set(keys)]
        self.doubts = [doubt for doubt in self.doubts if doubt not in found]
        return found

    def remarks(self, setting: str | None = None) -> list[Doubt]:
        """The doubts with no answer to choose, for as long as the setting is as it was guessed."""
        found = [doubt for doubt in self.doubts if not keys_of(doubt) and setting in (None, doubt.setting)]
        self.doubts = [doubt for doubt in self.doubts if doubt not in found]
        drafted = self.survey.drafted
        return [doubt for doubt in found if self.values.get(doubt.setting) == drafted.get(doubt.setting)]

    def option(self, text: str, changes: Changes) -> Option:
        return Option(text, changes, changed(self.values, changes) == self.values)

    def standing(self, doubts: Sequence[Doubt]) -> list[Doubt]:
        """A doubt explains the guess, so it is shown only until another answer is given."""
        return [doubt for doubt in doubts if not doubt.guess or self.option("", doubt.guess.settings).chosen]

    def listed(self, key: str) -> list[Any]:
        return list(as_list(self.values.get(key) or []))

    def group(self, key: str) -> dict[str, Any]:
        return self.values[key] if isinstance(self.values.get(key), dict) else {}


def choices_of(doubt: Doubt) -> list[Choice]:
    return [*filter(None, [doubt.guess]), *doubt.alternatives]


def keys_of(doubt: Doubt) -> set[str]:
    return {key for choice in choices_of(doubt) for key in choice.settings}
