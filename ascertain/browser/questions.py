"""The settings as questions: those that every register must answer, and `init`'s doubts about this extract.

A page sends back only which question and which option. What that changes is looked up here again, so no setting can
be reached but through a question.
"""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ascertain.browser.open_register import Reading, Survey
from estimation.errors import InputError
from intake.guess.columns import QUESTIONS, column_choice
from intake.guess.draft import UNUSED
from intake.guess.profile import FEW
from intake.guess.result import Choice, Doubt
from register.notifications import SOLICITED, SPONTANEOUS
from register.settings import Settings
from register.settings.editing import Changes, changed
from register.settings.section import as_list
from register.text import code_key
from reports.wording import listed as in_words

DATE_ORDERS = {"day-first": "Day first, as 31/01/2025", "month-first": "Month first, as 01/31/2025"}
DATE_ORDERS |= {"year-first": "Year first, as 25/01/31", "excel": "Excel’s numbers, as 45688"}
_MOST_BUTTONS = 4
_OF_SOURCES = ("sources", "supplementary")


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
    """It has `options`, or else takes a typed `value` for one `setting`."""

    text: str
    options: Sequence[Option] = ()
    doubts: Sequence[Doubt] = ()
    setting: str = ""
    value: str = ""
    about: str = ""
    """What tells it from another question in the same words."""

    @property
    def key(self) -> str:
        return _key(self.text + self.about)

    @property
    def as_list(self) -> bool:
        return len(self.options) > _MOST_BUTTONS or self.setting.startswith("columns.")

    @property
    def open(self) -> bool:
        return bool(self.options) and not any(option.chosen for option in self.options)

    def changes(self, answer: str) -> Changes:
        if not self.options:
            text = " ".join(answer.split())
            whole = self.setting != "name" and text.isascii() and text.isdecimal() and len(text) < 10
            return {self.setting: int(text) if whole else text or None}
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


def topics_of(settings: Settings, values: dict[str, Any], survey: Survey, reading: Reading) -> list[Topic]:
    asking = _Asking(settings, values, survey, reading)
    name = Question("What is the register called?", doubts=asking.taken("name"), setting="name", value=settings.name)
    topics = [
        Topic("The columns", "", [name, *asking.columns()], asking.remarks("columns")),
        Topic(
            "The sources",
            "A source that covers one district, or is only asked about cases that nobody else found, could not hear "
            "of any case. Its cases still count as found.",
            list(asking.sources()),
            asking.remarks("sources"),
        ),
        Topic(
            "Asked or unasked",
            "Only notifications that were sent unasked can show what the register is missing.",
            list(asking.labels()),
            [*asking.taken("labels"), *asking.remarks("labels")],
        ),
        Topic(
            "Kinds of case",
            "Choose what makes a case easier or harder to find, such as whether the baby lived.",
            list(asking.strata()),
        ),
    ]
    # Last, because the other topics take their own doubts first.
    rest = Topic("What was unsure in this extract", "", [*asking.statuses(), *asking.other_doubts()], asking.remarks())
    topics = [rest, *topics, Topic("How the file is read", "", list(asking.file_options()))]
    return [topic for topic in topics if topic.questions or topic.doubts]


class _Asking:
    def __init__(self, settings: Settings, values: dict[str, Any], survey: Survey, reading: Reading) -> None:
        self.settings, self.values, self.survey, self.reading = settings, values, survey, reading
        doubts = survey.guess.doubts if survey.guess else ()
        fits = survey.guess is not None and survey.guess.layout == settings.layout
        # What `init` says under `extract`, the checks say too, and of the present answers.
        self.doubts = [d for d in doubts if d.setting != "extract" and (fits or "layout" in _keys(d))]

    def taken(self, *keys: str) -> list[Doubt]:
        """The doubts whose answers change just these keys. They are not asked again."""
        found = [doubt for doubt in self.doubts if _keys(doubt) == set(keys)]
        self.doubts = [doubt for doubt in self.doubts if doubt not in found]
        return found

    def remarks(self, setting: str | None = None) -> list[Doubt]:
        """The doubts with no answer to choose, for as long as the setting is as it was guessed."""
        found = [doubt for doubt in self.doubts if not _keys(doubt) and setting in (None, doubt.setting)]
        self.doubts = [doubt for doubt in self.doubts if doubt not in found]
        drafted = self.survey.drafted
        return [doubt for doubt in found if self.values.get(doubt.setting) == drafted.get(doubt.setting)]

    def option(self, text: str, changes: Changes) -> Option:
        return Option(text, changes, changed(self.values, changes) == self.values)

    def columns(self) -> Iterator[Question]:
        if not self.survey.headings:
            return
        written = self.values.get("columns") if isinstance(self.values.get("columns"), dict) else {}
        for role, text in QUESTIONS.items():
            key, now = f"columns.{role}", (written or {}).get(role)
            if role in UNUSED[self.settings.layout] or any(key in _keys(d) and len(_keys(d)) > 1 for d in self.doubts):
                continue
            doubts = self.taken(key)
            choices = [column_choice(role), *(choice for doubt in doubts for choice in _choices(doubt))]
            choices += [column_choice(role, heading) for heading in self.survey.headings]
            choices += [Choice(" with ".join(map(str, as_list(now))), {key: now})] if now else []
            options = {choice.text: self.option(choice.text, choice.settings) for choice in choices}
            standing = [doubt for doubt in doubts if not doubt.guess or self.option("", doubt.guess.settings).chosen]
            yield Question(text, list(options.values()), standing, key)

    def sources(self) -> Iterator[Question]:
        self.taken(*_OF_SOURCES)
        for doubt in self.taken("sources"):
            options = [self._with_sources(choice) for choice in _choices(doubt)]
            if not any(option.chosen for option in options):
                options.append(Option(", ".join(self._entries()), {}, True))
            yield Question(doubt.question, options, [doubt])
        cases = self.reading.checked.read.sources if self.reading.checked and self.reading.checked.read else {}
        entries, unknown = self._entries(), self.reading.unknown_sources[:FEW]
        # In an order that no answer changes, so that nothing moves under the hand.
        for name in sorted({*entries, *unknown}, key=code_key):
            places = {"Yes, of any case": "sources", "No, only of some": "supplementary"}
            options = [self.option(text, self._moved(name, place)) for text, place in places.items()]
            if name in entries and cases.get(name) == 0:
                options.append(Option("It has no cases: take it out", self._moved(name, None), False))
            yield Question(f"Could “{name}” hear of any case?", options)

    def _listed(self, key: str) -> list[Any]:
        return list(as_list(self.values.get(key) or []))

    def _entries(self) -> dict[str, Any]:
        """Each source as it is written, with its aliases and dates."""
        return {_name(entry): entry for key in _OF_SOURCES for entry in self._listed(key)}

    def _moved(self, name: str, place: str | None) -> Changes:
        changes = {}
        for key in _OF_SOURCES:
            there = name in map(_name, self._listed(key))
            if there and key != place:
                changes[key] = [entry for entry in self._listed(key) if _name(entry) != name]
            elif key == place and not there:
                changes[key] = [*self._listed(key), self._entries().get(name, name)]
        return changes

    def _with_sources(self, choice: Choice) -> Option:
        """Those of the sources that stay keep their place and their other keys."""
        names, entries = choice.settings["sources"], self._entries()
        kept = {key: [entry for entry in self._listed(key) if _name(entry) in names] for key in _OF_SOURCES}
        kept["sources"] += [name for name in names if name not in entries]
        changes = {key: new for key, new in kept.items() if new != self._listed(key)}
        return Option(choice.text, changes, not changes)

    def labels(self) -> Iterator[Question]:
        listed = {SPONTANEOUS: self.settings.labels.spontaneous, SOLICITED: self.settings.labels.solicited}
        codes = {code_key(code): code for code in self.reading.label_codes[:FEW]}
        codes |= {code_key(code): code for own in listed.values() for code in own}
        for key, code in sorted(codes.items()):
            if key in listed:
                continue
            options = []
            for text, label in (("Sent unasked", SPONTANEOUS), ("Sent when the register asked", SOLICITED)):
                lists = {name: [other for other in own if other != code] for name, own in listed.items()}
                lists[label].append(code)
                chosen = code in listed[label]
                options.append(Option(text, {} if chosen else {f"labels.{n}": own for n, own in lists.items()}, chosen))
            yield Question(f"What does the code “{code}” mean?", options)
        doubts = [*self.taken("requests.after_days"), *self.remarks("requests")]
        if self.settings.columns.date and (self.settings.columns.received or doubts):
            days = self.settings.requests.after_days
            text = "How many days after a case’s date does the register first ask for it? Leave it empty if unsure."
            yield Question(text, (), doubts, "requests.after_days", "" if days is None else str(days))

    def strata(self) -> Iterator[Question]:
        guess, listed = self.survey.guess, self._listed("strata")
        names = [*(guess.strata if guess else ()), *(guess.other_strata if guess else ())]
        for name in dict.fromkeys([*names, *(entry for entry in listed if isinstance(entry, str))]):
            there, others = name in listed, [entry for entry in listed if entry != name]
            yes = Option("Yes", {} if there else {"strata": [*listed, name]}, there)
            yield Question(f"Give a figure for each “{name}”?", [yes, Option("No", {"strata": others}, not there)])

    def statuses(self) -> Iterator[Question]:
        excluded = self.values.get("exclude") if isinstance(self.values.get("exclude"), dict) else {}
        for column, out in self.survey.guess.statuses.items() if self.survey.guess else ():
            if not out:
                continue
            told = [doubt for doubt in self.doubts if doubt.setting == "exclude" and f'"{column}"' in doubt.message]
            self.doubts = [doubt for doubt in self.doubts if doubt not in told]
            others = {name: listed for name, listed in (excluded or {}).items() if name != column}
            there = column in (excluded or {})
            yes = Option("Yes, they are no cases", {} if there else {"exclude": others | {column: list(out)}}, there)
            no = Option("No, count them", {"exclude": others or None}, not there)
            text = f"Leave out the cases whose “{column}” is {in_words([f'“{value}”' for value in out], 'or')}?"
            yield Question(text, [yes, no], [] if there else told)

    def other_doubts(self) -> Iterator[Question]:
        for doubt in sorted(filter(_keys, self.doubts), key=lambda doubt: not doubt.grave):
            choices = _choices(doubt)
            # What another answer to the same doubt has set must not linger.
            set_by = [(key, value) for choice in choices for key, value in choice.settings.items()]
            undone = {key: None for key, value in set_by if self.option("", {key: value}).chosen}
            options = [self.option(choice.text, undone | choice.settings) for choice in choices]
            yield Question(doubt.question, options, [doubt], about=doubt.message)

    def file_options(self) -> Iterator[Question]:
        if not isinstance(self.settings.extract, tuple):
            return
        if self.settings.columns.date or self.settings.columns.received:
            now = self.settings.date_format
            orders = {"": "Tell it from the file", **({now: now} if now else {}), **DATE_ORDERS}
            options = [self.option(text, {"date_format": order or None}) for order, text in orders.items()]
            yield Question("How are the dates written?", options)
        for setting, text in FILE_OPTIONS.items():
            yield Question(text, setting=setting, value=str(getattr(self.settings, setting) or ""))


FILE_OPTIONS = {
    "sheet": "Which worksheet, by its name or number?",
    "header_line": "Which line holds the headings?",
    "delimiter": "Which character parts the cells?",
    "encoding": "Which encoding, such as cp1250?",
}


def _choices(doubt: Doubt) -> list[Choice]:
    return [*filter(None, [doubt.guess]), *doubt.alternatives]


def _keys(doubt: Doubt) -> set[str]:
    return {key for choice in _choices(doubt) for key in choice.settings}


def _name(entry: Any) -> str:
    return str(entry.get("name") if isinstance(entry, dict) else entry)
