"""The questions about the sources: which they are, which could hear of any case, and what they are called."""

from collections.abc import Iterator
from difflib import get_close_matches
from functools import partial
from typing import Any

from ascertain.browser.asking import Asking, Option, Question, choices_of
from intake.guess.profile import FEW
from intake.guess.result import Choice
from register.settings.editing import Changes
from register.settings.section import as_list
from register.text import code_key

_PLACES = {"sources": "Yes, of any case", "supplementary": "No, only of some"}
Lists = dict[str, list[Any]]
"""The entries of both settings, as they are written: each a name, or a group with its aliases and dates."""


class SourceQuestions:
    def __init__(self, asking: Asking) -> None:
        self._asking = asking
        self._lists = {key: asking.listed(key) for key in _PLACES}
        guess, checked = asking.survey.guess, asking.reading.checked
        self._guessed = [*guess.sources, *guess.supplementary] if guess else []
        self._unknown = list(asking.reading.unknown_sources[:FEW])
        self._cases = checked.read.sources if checked and checked.read else {}
        self._entries = {self._written(entry): entry for entries in self._lists.values() for entry in entries}

    def _written(self, entry: Any) -> str:
        """As the extract has it. A question goes by this, so it stays the same question when the source is renamed."""
        return next((name for name in (_name(entry), *_aliases(entry)) if name in self._guessed), _name(entry))

    def which(self) -> Iterator[Question]:
        self._asking.taken(*_PLACES)
        for doubt in self._asking.taken("sources"):
            options = [self._with_only(choice) for choice in choices_of(doubt)]
            doubts = [doubt] if options[0].chosen else []
            if not any(option.chosen for option in options):
                options.append(Option(", ".join(self._entries), {}, True))
            yield Question(doubt.question, options, doubts)
        if len(self._unknown) > 1 and not any(self._cases.values()):
            found = Choice(f"Yes: {', '.join(sorted(self._unknown))}", {"sources": sorted(self._unknown)})
            yield Question("This column holds none of the sources. Take those that it holds?", [self._with_only(found)])

    def _with_only(self, choice: Choice) -> Option:
        """Those of the sources that stay keep their place and their other keys."""
        names = choice.settings["sources"]
        lists = {key: [one for one in own if self._written(one) in names] for key, own in self._lists.items()}
        lists["sources"] += [name for name in names if name not in self._entries]
        return self._option(choice.text, lists)

    def reach(self) -> Iterator[Question]:
        owners = {alias: name for name, entry in self._entries.items() for alias in _aliases(entry)}
        slips = [name for name in self._guessed if name in owners]
        # In an order that no answer changes, so that nothing moves under the hand.
        for name in sorted({*self._entries, *self._unknown, *slips}, key=code_key):
            options = [self._option(text, self._moved(name, place)) for place, text in _PLACES.items()]
            for meant in [owners[name]] if owners.get(name, name) != name else self._alike(name):
                options.append(self._option(f"It is “{meant}”, spelt otherwise", self._joined(name, meant)))
            shown = _name(self._entries.get(name, name))
            if self._cases.get(shown) == 0:
                options.append(self._option("It has no cases: take it out", self._without(name)))
            yield Question(f"Could “{shown}” hear of any case?", options, about=f"reach of {name}")

    def _alike(self, name: str) -> list[str]:
        """The source for which this may be a slip. Columns are not mistyped, and their headings are often alike."""
        if self._asking.settings.layout != "notifications" or isinstance(self._entries.get(name), dict):
            return []
        size = self._cases.get(name, 0)
        larger = [other for other, entry in self._entries.items() if self._cases.get(_name(entry), 0) > 5 * size]
        return get_close_matches(name, larger, n=1)

    def _without(self, name: str) -> Lists:
        def rest(entry: Any) -> Any:
            others = [alias for alias in _aliases(entry) if alias != name]
            return entry if others == _aliases(entry) else _entry(entry, _name(entry), others)

        return {key: [rest(one) for one in own if self._written(one) != name] for key, own in self._lists.items()}

    def _moved(self, name: str, place: str) -> Lists:
        if name in map(self._written, self._lists[place]):
            return self._lists
        lists = self._without(name)
        return lists | {place: [*lists[place], self._entries.get(name, name)]}

    def _joined(self, name: str, meant: str) -> Lists:
        entry = self._entries[meant]
        if name in _aliases(entry):
            return self._lists
        return _replaced(self._without(name), entry, _entry(entry, _name(entry), [*_aliases(entry), name]))

    def names(self) -> Iterator[Question]:
        if self._asking.settings.layout == "lists":
            return
        for name in sorted(self._entries, key=code_key):
            now = _name(self._entries[name])
            yield Question(f"What is “{name}” called?", value=now, typed=partial(self._named, name))

    def _named(self, name: str, typed: str) -> Changes:
        entry, new = self._entries[name], typed or name
        aliases = [alias for alias in dict.fromkeys([name, *_aliases(entry)]) if code_key(alias) != code_key(new)]
        return self._option("", _replaced(self._lists, entry, _entry(entry, new, aliases))).changes

    def _option(self, text: str, lists: Lists) -> Option:
        changes = {key: entries for key, entries in lists.items() if entries != self._lists[key]}
        return Option(text, changes, not changes)


def _name(entry: Any) -> str:
    return str(entry.get("name") if isinstance(entry, dict) else entry)


def _aliases(entry: Any) -> list[str]:
    return list(map(str, as_list(entry.get("aliases") or []))) if isinstance(entry, dict) else []


def _entry(old: Any, name: str, aliases: list[str]) -> Any:
    rest = {key: value for key, value in old.items() if key != "aliases"} if isinstance(old, dict) else {}
    entry = rest | {"name": name} | ({"aliases": aliases} if aliases else {})
    return entry if len(entry) > 1 else name


def _replaced(lists: Lists, old: Any, new: Any) -> Lists:
    return {key: [new if entry == old else entry for entry in entries] for key, entries in lists.items()}
