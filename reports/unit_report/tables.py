"""The tables of a unit's page. A row or a table that would say only "not shown" is left out."""

from collections.abc import Sequence

from register.period import first_day, last_day
from reports.disclosure.counts import not_shown
from reports.disclosure.spans import ShownSpan
from reports.disclosure.unit import ShownCorrection, ShownSource, ShownUnit
from reports.language import _, own_words
from reports.parts import Cell, Row, Table, interval_cell
from reports.unit_report.sentences import joined
from reports.wording import NO_FIGURE, from_to, month, percent


def sources_table(unit: ShownUnit, labelled: bool) -> Table | None:
    shown = [source for source in unit.sources if source.here or source.on_request]
    if not shown:
        return None
    hidden = ", ".join(own_words(each.source) for each in unit.sources if each not in shown and each.possible.high)
    return Table(
        _("Your cases, by the source that notified them"),
        (_("Source"), _("Unasked"), *([_("On request")] if labelled else []), _("Unasked, whole register")),
        [_source_row(source, unit, labelled) for source in shown],
        joined(
            _("Each share is of the cases that the source could have known."),
            hidden and _("Too few cases to show: {sources}.", sources=hidden),
        ),
    )


def _source_row(source: ShownSource, unit: ShownUnit, labelled: bool) -> Row:
    notes = [] if source.primary else [_("Not used for the estimate")]
    if source.possible.high < unit.found.low:
        notes.append(_("Could know {count} of your cases", count=source.possible))
    cells = [
        Cell(source.spontaneous.text, str(source.here or "")),
        *([Cell(source.solicited.text, str(source.on_request or ""))] if labelled else []),
        Cell(str(source.register or NO_FIGURE)),
    ]
    return Row(own_words(source.source), cells, notes=notes)


def span_name(span: ShownSpan) -> str:
    return from_to(month(first_day(span.quarters[0])), month(last_day(span.quarters[-1])))


def span_count(span: ShownSpan) -> str:
    # "Fewer than 5" would be read as at least one.
    return not_shown() if span.found.withheld else span.found.text


def spans_table(spans: Sequence[ShownSpan]) -> Table:
    return Table(
        _("Your cases on the register"),
        (_("Months"), _("Cases")),
        [Row(span_name(span), [Cell(span_count(span) + "*" * span.provisional)]) for span in spans],
        _("* Notifications are still arriving.") if any(span.provisional for span in spans) else "",
    )


def shares_table(shares: Sequence[ShownCorrection]) -> Table | None:
    rows = [
        Row(own_words(share.name), [Cell(str(share.as_found or not_shown())), interval_cell(share.corrected, percent)])
        for share in shares
        if share.as_found or share.corrected.estimate is not None
    ]
    columns = (_("Share"), _("Of cases on the register"), _("Allowing for missing cases"))
    return Table(_("Shares of your cases"), columns, rows) if rows else None
