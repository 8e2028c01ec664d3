"""Alerts, warnings and reasons on a unit's page: briefly on the front, and in full on the back."""

from collections.abc import Iterator, Sequence
from datetime import date
from string import Formatter
from typing import Any

from estimation.coded import Coded
from estimation.result import Caveat
from register.period import first_day, quarter_number
from reports.disclosure.unit import ShownUnit
from reports.language import _, ngettext, own_words, spoken
from reports.sentences import SENTENCES
from reports.unit_report import sentences
from reports.wording import long_date, month, number, percent
from results.result import Results
from results.units.result import Alert, Step, UnitResult

# The keys of `reports.sentences` that can reach a unit's page, and so are in the catalogues.
TRANSLATED = (
    *("source_low", "slow", "labels_doubtful", "cases_fell", "fewer_than_expected"),
    *(f"source_dropped.{how}{where}" for how in ("stopped", "fewer") for where in ("", "_everywhere")),
    *("unit_without_cases", "unit_too_small", "unit_too_few_unasked", "unit_past_the_wait", "no_unit_estimates"),
    *("unlabelled", "rows_set_aside", "source_part_of_period", "period_partly_covered", "extract_immature"),
    *("counted_by_dates.doubted", "counted_by_dates.unlabelled", "source_repeats.trusted"),
    *("source_repeats.supplementary", "labels_trusted", "labels_incomplete", "labels_heard_late"),
    *("history_too_short", "register_cases_fell", "register_fewer_than_expected"),
)
_MAY_FLATTER = {"unlabelled", "labels_trusted", "labels_incomplete", "labels_heard_late", "source_repeats.trusted"}


class _Local(Formatter):
    def get_value(self, key: Any, args: Any, kwargs: Any) -> Any:
        value = kwargs[key]
        if key == "since":
            return month(first_day(quarter_number(value)))
        if key in ("start", "end", "as_of"):
            return long_date(date.fromisoformat(value))
        return own_words(value) if key == "source" else value

    def format_field(self, value: Any, format_spec: str) -> str:
        return value if isinstance(value, str) else percent(value) if "%" in format_spec else number(value)


def in_full(coded: Coded | None, stored: str) -> str:
    """`stored` is its English. Runs of the first release have nothing else for some, and are told in general terms."""
    key = _key(coded) if coded else ""
    text = spoken().translation(str(SENTENCES[key])) if key in TRANSLATED else None
    if coded and text:
        try:
            return _Local().vformat(text, (), vars(coded) | coded.values)
        except KeyError:
            pass
    return stored if spoken().english else _("The register can tell you of a further limit to these figures.")


def _key(coded: Coded) -> str:
    variant = coded.values.get("variant")
    if isinstance(coded, Alert) and coded.code == "source_dropped":
        variant = ("stopped" if coded.stopped else "fewer") + ("_everywhere" if coded.everywhere else "")
    return f"{coded.code}.{variant}" if variant else coded.code


def other_alerts(alerts: Sequence[Alert], step: Step) -> Iterator[str]:
    """Those that neither the verdict nor the one thing to do has told of."""
    for alert in alerts:
        if alert.code == "slow" and step.kind != "slow":
            yield sentences.delay(alert)
        if alert.code == "labels_doubtful" and step.kind != "labels":
            yield _("Your labels are doubted: many “spontaneous” notifications seem to have been asked for.")
    others = [alert for alert in alerts if alert.source not in ("", step.source)]
    here, everywhere = (
        ", ".join(own_words(alert.source) for alert in others if alert.everywhere == wanted) for wanted in (False, True)
    )
    if here:
        yield _("Too few of your cases also come from: {sources}.", sources=here)
    if everywhere:
        yield _(
            "Notifications have fallen across the whole register, not just here, from: {sources}.", sources=everywhere
        )


def caveats(unit: UnitResult, shown: ShownUnit, results: Results) -> Iterator[str]:
    """What limits this unit's figures, the weightiest first. None of them holds a count that `shown` does not."""
    keys, labels = {_key(warning) for warning in results.warnings}, results.labels
    estimated = shown.completeness.estimate is not None
    if "extract_immature" in keys:
        yield _("These figures are provisional: notifications are still arriving.")
    if estimated:
        yield sentences.sample(shown.sample)
    by_dates = labels and labels.by_dates and (labels.by_dates == "everywhere" or unit.unit in labels.doubted_units)
    if estimated and by_dates and labels and labels.wait:
        yield ngettext(
            "The estimate counts only notifications within {count} day, before the register could have asked.",
            "The estimate counts only notifications within {count} days, before the register could have asked.",
            labels.wait,
            count=number(labels.wait),
        )
    yield from _not_looked_for(unit, results, keys)
    if estimated and keys & _MAY_FLATTER:
        yield _("Some notifications may only repeat what the register knew, so completeness may be overstated.")
    if "period_partly_covered" in keys:
        yield _("The data cover only part of this period.")
    if keys & {"register_cases_fell", "register_fewer_than_expected"}:
        yield _("The whole register has clearly fewer cases than expected.")


def _not_looked_for(unit: UnitResult, results: Results, keys: set[str]) -> Iterator[str]:
    cases, left_out = unit.expected_cases, results.expected_cases.left_out if results.expected_cases else ()
    if "history_too_short" in keys:
        yield _(
            "Without two earlier years, a fall in your cases could not be looked for. A stopped source may be missed."
        )
    elif cases and cases.by_history is None and unit.status == "ok":
        yield _("A fall in your cases could not be looked for.")
    if cases and cases.by_population is None and any(_lacks_population(caveat) for caveat in left_out):
        yield _("Your cases could not be compared with your population.")


def _lacks_population(caveat: Caveat) -> bool:
    return caveat.code in ("population_lacks_year", "population_lacks_unit", "population_needs_dates")


def of_the_register(unit: str, results: Results) -> Iterator[str]:
    """How the whole register's figure came about, where that is not from the overlaps as labelled."""
    whole, labels = results.estimates[0], results.labels
    if whole.checked and whole.checked.agrees:
        yield _("The whole register’s figure takes in a checked sample of records.")
    elif whole.checked:
        yield _("The whole register’s figure comes from a checked sample alone, not from the overlaps between sources.")
    # Another unit's doubted labels are no concern of this one.
    concerned = labels and (
        labels.by_dates != "doubted units" or labels.made_supplementary or unit in labels.doubted_units
    )
    if concerned and labels and labels.as_labelled and (share := labels.as_labelled.completeness.estimate):
        yield _(
            "With every label and source taken at its word, the whole register would read {share}.",
            share=percent(share),
        )
