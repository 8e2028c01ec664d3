"""The settings as questions: those that every register must answer, and `init`'s doubts about this extract."""

from collections.abc import Iterator, Sequence

from ascertain.browser.asking import Asking, Option, Question, Topic, choices_of, keys_of
from ascertain.browser.source_questions import SourceQuestions
from intake.guess.columns import QUESTIONS, column_choice
from intake.guess.draft import UNUSED
from intake.guess.profile import FEW
from intake.guess.result import Choice, Doubt
from register.notifications import SOLICITED, SPONTANEOUS
from register.settings.editing import Changes
from register.settings.section import as_list
from register.text import code_key
from reports.wording import listed

DATE_ORDERS = {
    "day-first": "Day first, as 31/01/2025",
    "month-first": "Month first, as 01/31/2025",
    "year-first": "Year first, as 25/01/31",
    "excel": "Excel’s numbers, as 45688",
}
FILE_OPTIONS = {
    "sheet": "Which worksheet, by its name or number?",
    "header_line": "Which line holds the headings?",
    "delimiter": "Which character parts the cells?",
    "encoding": "Which encoding, such as cp1250?",
}


def topics_of(asking: Asking) -> list[Topic]:
    sources, name = SourceQuestions(asking), asking.settings.name
    called = _typed("What is the register called?", "name", name, asking.standing(asking.taken("name")))
    # Each of these takes its own doubts, so the rest can be known only after them.
    topics = [
        Topic("The register and its columns", "", [called, *_columns(asking)], asking.remarks("columns")),
        Topic(
            "The sources",
            "A source that covers one district, or is only asked about cases that nobody else found, could not hear "
            "of any case. Its cases still count as found.",
            [*sources.which(), *sources.reach()],
            asking.remarks("sources"),
        ),
        Topic(
            "The sources’ names in the reports",
            "",
            list(sources.names()),
            # REDCap's headings mean nothing to a hospital.
            folded=not any("___" in heading for heading in asking.survey.headings),
        ),
        Topic(
            "Asked or unasked",
            "Only notifications that were sent unasked can show what the register is missing.",
            list(_labels(asking)),
            [*asking.standing(asking.taken("labels")), *asking.remarks("labels")],
        ),
        Topic(
            "Kinds of case",
            "Choose what makes a case easier or harder to find, such as whether the baby lived.",
            list(_strata(asking)),
        ),
    ]
    urgent = any(doubt.grave for doubt in asking.doubts)
    rest = [*_statuses(asking), *_other_doubts(asking)]
    topics.insert(0 if urgent else len(topics), Topic("What was unsure in this extract", "", rest, asking.remarks()))
    unread = asking.reading.checked is None
    topics.append(Topic("How the file is read", "", list(_file_options(asking)), folded=not unread))
    return [topic for topic in topics if topic.questions or topic.doubts]


def _typed(text: str, setting: str, value: object, doubts: Sequence[Doubt] = ()) -> Question:
    def changes(answer: str) -> Changes:
        whole = setting != "name" and answer.isascii() and answer.isdecimal() and len(answer) < 10
        return {setting: int(answer) if whole else answer or None}

    return Question(text, doubts=doubts, value="" if value is None else str(value), typed=changes)


def _columns(asking: Asking) -> Iterator[Question]:
    for role, text in QUESTIONS.items() if asking.survey.headings else ():
        key, now = f"columns.{role}", asking.group("columns").get(role)
        asked_with_more = any(key in keys_of(doubt) and len(keys_of(doubt)) > 1 for doubt in asking.doubts)
        if role in UNUSED[asking.settings.layout] or asked_with_more:
            continue
        doubts = asking.taken(key)
        choices = [column_choice(role), *(choice for doubt in doubts for choice in choices_of(doubt))]
        choices += [column_choice(role, heading) for heading in asking.survey.headings]
        choices += [Choice(" with ".join(map(str, as_list(now))), {key: now})] if now else []
        options = {choice.text: asking.option(choice.text, choice.settings) for choice in choices}
        yield Question(text, list(options.values()), asking.standing(doubts), always_a_list=True)


def _labels(asking: Asking) -> Iterator[Question]:
    settings = asking.settings
    meanings = {SPONTANEOUS: settings.labels.spontaneous, SOLICITED: settings.labels.solicited}
    codes = {code_key(code): code for code in asking.reading.label_codes[:FEW]}
    codes |= {code_key(code): code for own in meanings.values() for code in own}
    for key, code in sorted(codes.items()):
        if key in meanings:
            continue
        options = []
        for text, label in (("Sent unasked", SPONTANEOUS), ("Sent when the register asked", SOLICITED)):
            lists = {f"labels.{name}": [other for other in own if other != code] for name, own in meanings.items()}
            lists[f"labels.{label}"].append(code)
            chosen = code in meanings[label]
            options.append(Option(text, {} if chosen else lists, chosen))
        yield Question(f"What does the code “{code}” mean?", options)
    doubts = [*asking.standing(asking.taken("requests.after_days")), *asking.remarks("requests")]
    if settings.columns.date and (settings.columns.received or doubts):
        text = "How many days after a case’s date does the register first ask for it? Leave it empty if unsure."
        yield _typed(text, "requests.after_days", settings.requests.after_days, doubts)


def _strata(asking: Asking) -> Iterator[Question]:
    guess, strata = asking.survey.guess, asking.listed("strata")
    names = [*guess.strata, *guess.other_strata] if guess else []
    for name in dict.fromkeys([*names, *(entry for entry in strata if isinstance(entry, str))]):
        there, others = name in strata, [entry for entry in strata if entry != name]
        yes = Option("Yes", {} if there else {"strata": [*strata, name]}, there)
        yield Question(f"Give a figure for each “{name}”?", [yes, Option("No", {"strata": others}, not there)])


def _statuses(asking: Asking) -> Iterator[Question]:
    excluded = asking.group("exclude")
    for column, out in asking.survey.guess.statuses.items() if asking.survey.guess else ():
        if not out:
            continue
        # The question says all that its doubt does.
        asking.doubts = [d for d in asking.doubts if not (d.setting == "exclude" and f'"{column}"' in d.message)]
        others, there = {name: values for name, values in excluded.items() if name != column}, column in excluded
        yes = Option("Yes, they are no cases", {} if there else {"exclude": others | {column: list(out)}}, there)
        no = Option("No, count them", {"exclude": others or None}, not there)
        values = listed([f"“{value}”" for value in out], "or")
        yield Question(f"Leave out the cases whose “{column}” is {values}?", [yes, no])


def _other_doubts(asking: Asking) -> Iterator[Question]:
    for doubt in sorted(filter(keys_of, asking.doubts), key=lambda doubt: not doubt.grave):
        choices = choices_of(doubt)
        # What another answer to the same doubt has set must not linger.
        set_by = [(key, value) for choice in choices for key, value in choice.settings.items()]
        undone = {key: None for key, value in set_by if asking.option("", {key: value}).chosen}
        options = [asking.option(choice.text, undone | choice.settings) for choice in choices]
        # The doubt about the period only says how to edit the file, and one with no guess says that the audit stops.
        settled = doubt.setting == "period" or (not doubt.guess and any(option.chosen for option in options))
        doubts = [] if settled else asking.standing([doubt])
        yield Question(doubt.question, options, doubts, about=doubt.question + doubt.message)


def _file_options(asking: Asking) -> Iterator[Question]:
    settings = asking.settings
    if not isinstance(settings.extract, tuple):
        return
    if settings.columns.date or settings.columns.received:
        now = settings.date_format
        orders = {"": "Tell it from the file", **({now: now} if now else {}), **DATE_ORDERS}
        options = [asking.option(text, {"date_format": order or None}) for order, text in orders.items()]
        yield Question("How are the dates written?", options)
    for setting, text in FILE_OPTIONS.items():
        yield _typed(text, setting, getattr(settings, setting))
