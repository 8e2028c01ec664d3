"""Settings that are each in order, but do not go together."""

from collections.abc import Iterator
from difflib import get_close_matches

from estimation.errors import InputError
from estimation.loglinear.terms import parse_terms
from estimation.table import MAX_SOURCES
from register.settings.database import Database
from register.settings.document import Key
from register.settings.extract import EARLIEST, SOURCE_DATES
from register.settings.mistakes import Mistake
from register.settings.model import OPTION_KEYS, Settings
from register.settings.sources import Listed
from register.text import code_key, spelling_key

MAX_SUPPLEMENTARY = 60
"""Each is one bit of a case's pattern."""


def contradictions(settings: Settings) -> Iterator[Mistake]:
    for check in (_layout, _shape, _columns, _sources, _units, _labels, _requests, _strata, _outside_list, _options):
        yield from check(settings)


def _layout(settings: Settings) -> Iterator[Mistake]:
    layout, columns = settings.layout, settings.columns
    if layout == "notifications":
        for key in ("case", "source"):
            if getattr(columns, key) is None:
                text = f"`columns.{key}` is required. Name the extract's {key} column, or choose another `layout`."
                yield Mistake(("columns",), text, ("layout",))
    if layout == "cases" and settings.extract_mode == "incremental" and columns.case is None:
        text = "`extract_mode: incremental` needs `columns.case`, to tell which cases stand in several files."
        yield Mistake(("extract_mode",), text, ("columns",))
    if isinstance(settings.extract, dict) and layout != "lists":
        text = "`extract` names a file for each source, which needs `layout: lists`."
        yield Mistake(("extract",), text, ("layout",))
    if isinstance(settings.extract, Database) and layout == "lists":
        yield Mistake(("extract",), "`layout: lists` reads files, not a database. Name a file for each source.")
    if columns.count is not None and layout != "table":
        yield Mistake(("columns", "count"), "`columns.count` needs `layout: table`.", ("layout",))


def _shape(settings: Settings) -> Iterator[Mistake]:
    layout, columns, marks = settings.layout, settings.columns, settings.marks
    if len(columns.case_parts) > 1 and layout == "lists":
        text = "`columns.case` takes one column for separate lists. Name several under `link.keys`."
        yield Mistake(("columns", "case"), text, ("layout",))
    if columns.date == EARLIEST and layout not in ("cases", "table"):
        yield Mistake(
            ("columns", "date"), f"`{EARLIEST}` needs a column for each source: `layout: cases`.", ("layout",)
        )
    if columns.received == SOURCE_DATES and layout != "cases":
        text = f"`{SOURCE_DATES}` needs a column for each source: `layout: cases`."
        yield Mistake(("columns", "received"), text, ("layout",))
    for role in ("source", "label", "received"):
        if any(getattr(slot, role) for slot in settings.further_slots) and not getattr(columns, role):
            text = f"`further_slots` follow a first slot, so they need `columns.{role}`."
            yield Mistake(("further_slots",), text, ("columns",))
    if layout != "notifications" and any(slot.label or slot.received for slot in settings.further_slots):
        text = "A `label` or `received` for each of the `further_slots` needs `layout: notifications`."
        yield Mistake(("further_slots",), text, ("layout",))
    for code in marks.ticked:
        if code_key(code) in map(code_key, marks.unticked):
            yield Mistake(("marks",), f'The mark "{code}" is both ticked and unticked. Keep one.')


def _columns(settings: Settings) -> Iterator[Mistake]:
    """Values of the unit, source and label columns reach the reports, so an identifier must never be one of them."""
    taken: dict[str, str] = {}
    # A part of an identifier may be the hospital or the year, if another part is nothing else.
    parts = list(map(spelling_key, settings.columns.case_parts))
    others = {spelling_key(heading) for key, heading in settings.columns.headings if key in ("unit", "date")}
    shared = others | set(map(spelling_key, settings.attribute_names))
    shared = set() if set(parts) <= shared else shared
    for key, heading in settings.columns.headings:
        if key == "case" and spelling_key(heading) in shared:
            continue
        other = taken.setdefault(spelling_key(heading), key)
        if other != key and {other, key} not in ({"date", "received"}, {"source", "unit"}):
            yield Mistake(("columns", key), f"`columns.{key}` and `columns.{other}` name the same column.")
    for name in settings.attribute_names:
        if (key := taken.get(spelling_key(name), "")) in ("case", "count"):
            text = f'"{name}" is the {key} column, and cannot also be an attribute. Take it out of `strata`.'
            yield Mistake(("strata",), text, ("columns",))


def _sources(settings: Settings) -> Iterator[Mistake]:
    count = len(settings.sources)
    if count < (1 if settings.layout == "lists" else 2):
        text = "`sources` needs two or more, as the estimate comes from their overlap. Write them as [first, second]."
        yield Mistake(("sources",), text)
    if count > MAX_SOURCES:
        text = (
            f"`sources` lists {count}, and at most {MAX_SOURCES} can be modelled. Group those that work alike under "
            "one source's `aliases`, or move some to `supplementary`."
        )
        yield Mistake(("sources",), text)
    if len(settings.supplementary) > MAX_SUPPLEMENTARY:
        text = (
            f"`supplementary` lists {len(settings.supplementary)}, and at most {MAX_SUPPLEMENTARY} are kept apart. "
            "Group them under one source's `aliases`."
        )
        yield Mistake(("supplementary",), text)
    listed: dict[str, tuple[str, int]] = {}
    for key in ("sources", "supplementary"):
        for number, source in enumerate(getattr(settings, key)):
            for name in source.names:
                first = listed.setdefault(code_key(name), (key, number))
                if first != (key, number):
                    place = f"twice in `{key}`" if first[0] == key else "in both `sources` and `supplementary`"
                    yield Mistake((key, number), f'The source "{name}" is {place}. Keep one.')
            yield from _service(source, "source", (key, number), settings)


def _units(settings: Settings) -> Iterator[Mistake]:
    listed: dict[str, Listed] = {}
    for number, unit in enumerate(settings.units):
        for name in unit.names:
            first = listed.setdefault(code_key(name), unit)
            # A plain name that stands twice does no harm.
            if first is not unit and any(one.aliases or one.start or one.until for one in (first, unit)):
                yield Mistake(("units", number), f'The unit "{name}" is twice in `units`. Keep one.')
        yield from _service(unit, "unit", ("units", number), settings)


def _service(listed: Listed, kind: str, key: Key, settings: Settings) -> Iterator[Mistake]:
    if listed.start and listed.until and listed.start > listed.until:
        yield Mistake(key, f'The {kind} "{listed.name}" has `from` after `until`.')
    if (listed.start or listed.until) and settings.columns.date is None:
        text = f'The {kind} "{listed.name}" has `from` or `until`, which need `columns.date`.'
        yield Mistake(key, text, ("columns",))


def _labels(settings: Settings) -> Iterator[Mistake]:
    spontaneous = {code_key(code) for code in ("spontaneous", *settings.labels.spontaneous)}
    for code in ("solicited", *settings.labels.solicited):
        if code_key(code) in spontaneous:
            yield Mistake(("labels",), f'The label "{code}" is both spontaneous and solicited. Keep one.')


def _requests(settings: Settings) -> Iterator[Mistake]:
    columns, requests = settings.columns, settings.requests
    if requests.after_days is not None and columns.date is None:
        text = "`requests.after_days` counts from the case's date, so it needs `columns.date`."
        yield Mistake(("requests", "after_days"), text, ("columns",))
    if requests.log is not None and (not columns.case or settings.layout in ("table", "lists")):
        text = (
            "`requests.log` names cases by the extract's identifiers, so it needs `columns.case`, and a row for each "
            "notification or case. For separate lists, audit the extract that `ascertain link` writes."
        )
        yield Mistake(("requests", "log"), text, ("columns", "layout"))


def _strata(settings: Settings) -> Iterator[Mistake]:
    for number, strata in enumerate(settings.strata):
        if len(set(map(spelling_key, strata.by))) < len(strata.by):
            yield Mistake(("strata", number), "`strata` crosses an attribute with itself. Name it once.")
        if strata in settings.strata[:number]:
            yield Mistake(("strata", number), f"`strata` lists {' × '.join(strata.by)} twice. Keep one.")
    spellings: dict[str, str] = {}
    for name in settings.attribute_names:
        if (first := spellings.setdefault(spelling_key(name), name)) != name:
            yield Mistake(("strata",), f'The attribute "{first}" is also spelt "{name}". Spell it in one way.')


def _outside_list(settings: Settings) -> Iterator[Mistake]:
    names = [source.name for source in settings.supplementary]
    if settings.outside_list and settings.outside_list.source not in names:
        hint = "".join(f' Did you mean "{name}"?' for name in get_close_matches(settings.outside_list.source, names, 1))
        text = f"`outside_list.source` must be one of the sources in `supplementary`.{hint}"
        yield Mistake(("outside_list", "source"), text, ("supplementary",))


def _options(settings: Settings) -> Iterator[Mistake]:
    try:
        settings.options  # noqa: B018 (the options check themselves)
    except InputError as error:
        yield from (Mistake(("method",), problem, OPTION_KEYS) for problem in error.problems)
    try:
        parse_terms(settings.terms, settings.source_names)
    except InputError as error:
        yield from (Mistake(("terms",), problem, ("sources",)) for problem in error.problems)
