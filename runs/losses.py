"""Holding a rerun that nobody watches when it would replace a period with much less than was published."""

from collections.abc import Iterator, Mapping

from estimation.errors import InputError
from register.cases import Cases
from register.period import Period
from register.settings import Settings
from register.text import code_key
from results.result import Results
from results.tally import RARE, Tally
from runs.stored import Run, list_runs

# Fewer cases than this come and go with ordinary corrections, however small the register or the unit.
_FEW = 5

HELD = "is held, and its published run stands"


def hold_large_loss(cases: Cases, tally: Tally, period: Period, settings: Settings) -> None:
    """`cases` and `tally` are those of the period in the extract as it now is."""
    for run in _yardsticks([run for run in list_runs(settings.path(settings.output)) if run.period == period.name]):
        try:
            published = run.results()
        except InputError:
            # A damaged run must not stop the audit that would replace it.
            continue
        if losses := list(_losses(published, cases, tally, settings)):
            # The text goes to Prefect and into a notice, so it names no unit.
            raise InputError(
                f"The rerun of {period.name} {HELD}: it would lose {', '.join(losses)}. "
                f"Check the export. If the loss is right, audit by hand with --period {period.name}."
            )


def _yardsticks(runs: list[Run]) -> list[Run]:
    """The run that stands, and the last that was no automatic rerun: small losses add up."""
    by_hand = next((run for run in reversed(runs) if not run.automatic_rerun), None)
    return list(dict.fromkeys([runs[-1], by_hand or runs[0]])) if runs else []


def _losses(published: Results, cases: Cases, tally: Tally, settings: Settings) -> Iterator[str]:
    most = settings.schedule.max_loss
    had = published.estimates[0].found
    if had - cases.found >= _FEW and had - cases.found > most * had:
        yield f"{had - cases.found:,} of {had:,} cases"
    units = {code_key(unit.unit): unit.found for unit in published.units if unit.found}
    if (lost := _units_lost(units, cases, settings)) > most * len(units):
        yield f"{lost:,} of {len(units):,} units"
    if published.tally and most < 1 and (lost := _sources_lost(published.tally, tally)) > 0:
        sources = sum(source.by_time.total > 0 for source in published.tally.sources)
        yield f"most or all notifications of {lost} of {sources} sources"


def _units_lost(had: Mapping[str, int], cases: Cases, settings: Settings) -> int:
    """A name that is gone while a new one has come is taken for a renaming."""
    has = {code_key(unit) for unit in cases.groups["unit"].dropna().unique()}
    listed = settings.units_by_name
    now_called = {unit: code_key(listed[unit].name) if unit in listed else unit for unit in had}
    gone = [unit for unit, found in had.items() if now_called[unit] not in has and found >= _FEW]
    return len(gone) - len(has - set(now_called.values()))


def _sources_lost(had: Tally, has: Tally) -> int:
    """Any one counts, since the estimate rests on how the sources overlap."""
    pairs = had.paired_with(has)
    gone = sum(pair.had >= RARE and pair.has < pair.had / 2 for pair in pairs)
    return gone - sum(not pair.old and pair.has >= RARE for pair in pairs)
