"""A unit's results, reduced to what its own page may show."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from estimation.result import Interval, JoinedSample
from estimation.units.result import Comparison, FunnelPoint
from reports.disclosure.counts import Shown, ShownShare, about, fewer_than, share_of, show, show_parts, withhold, within
from reports.disclosure.spans import ShownSpan, spans_as_told, spans_of, year_before
from reports.wording import limits, number
from results.units.result import Action, Alert, CorrectedShare, Told, UnitResult, UnitSource

# With fewer, a reader could tell whose the other point is.
MIN_FUNNEL_POINTS = 3


@dataclass(frozen=True)
class ShownSource:
    """`here`, `on_request` and `register` are shares of the cases that the source could have known."""

    source: str
    primary: bool
    spontaneous: Shown
    solicited: Shown
    possible: Shown
    here: ShownShare | None
    on_request: ShownShare | None
    register: ShownShare | None


@dataclass(frozen=True)
class ShownCorrection:
    name: str
    as_found: ShownShare | None
    corrected: Interval


@dataclass(frozen=True)
class ShownAction:
    """`cases_gained` is None when it is small."""

    source: str
    cases_gained: int | None
    per_year: bool
    clear: bool


@dataclass(frozen=True)
class ShownShortfall:
    """The cases expected by history, or else by population. Those two are modelled, and worded as counts are."""

    by_history: bool
    expected: str
    to_come: str


@dataclass(frozen=True)
class ShownSample:
    """`counts` are the cases on the register and those checked. It is `alone` when the overlaps had no say."""

    counts: tuple[int, int] | None
    alone: bool


@dataclass(frozen=True)
class ShownUnit:
    """A unit with a small number of cases has no figures at all, since each could be worked back to that number."""

    unit: str
    found: Shown
    alerts: tuple[Alert, ...]
    """They hold no counts."""
    spans: tuple[ShownSpan, ...]
    year_before: Shown | None
    """The cases of the same quarters a year earlier, where `spans` tell."""
    reason: str | None = None
    completeness: Interval = Interval()
    missing: str = ""
    missing_limits: str = ""
    expected: float | None = None
    comparison: Comparison | None = None
    action: ShownAction | None = None
    sources: tuple[ShownSource, ...] = ()
    shares: tuple[ShownCorrection, ...] = ()
    funnel: FunnelPoint | None = None
    shortfall: ShownShortfall | None = None
    late: bool = False
    sample: ShownSample | None = None


def control(unit: UnitResult, threshold: int) -> ShownUnit:
    """What was settled against the unit's earlier reports holds, unless it was for another size of small count."""
    told = unit.told if unit.told and unit.told.small_count == threshold else None
    found = within(*told.found, threshold) if told else show(unit.found, threshold)
    spans = spans_as_told(unit, told) if told else spans_of(unit, threshold)
    if not found.exact:
        unit = _without_its_total(unit)
    if found.low < threshold:
        return ShownUnit(
            unit.unit, found, unit.alerts, spans, year_before(spans), shortfall=_shortfall(unit, threshold)
        )
    missing, missing_limits = _missing(unit.missing, threshold)
    shares = [share for share in unit.shares if not told or share.name not in told.without_shares]
    return ShownUnit(
        unit.unit,
        found,
        unit.alerts,
        spans,
        year_before(spans),
        reason=unit.reason,
        completeness=unit.completeness,
        missing=missing,
        missing_limits=missing_limits,
        expected=unit.expected,
        comparison=unit.comparison,
        action=_action(unit.action, threshold) if unit.action else None,
        sources=_sources(unit, threshold, told),
        shares=tuple(_correction(share, unit.found, threshold) for share in shares),
        funnel=unit.funnel,
        shortfall=_shortfall(unit, threshold),
        late=unit.lateness > 0,
        sample=_sample(unit.checked, threshold) if unit.checked and unit.completeness.estimate is not None else None,
    )


def _without_its_total(unit: UnitResult) -> UnitResult:
    """Less all that is a share or a multiple of the cases found, and so would give their number back."""
    cases = unit.expected_cases and replace(unit.expected_cases, still_to_come=0)
    return replace(unit, missing=Interval(), sources=(), shares=(), funnel=None, expected_cases=cases)


def funnel_points(units: Sequence[UnitResult], threshold: int) -> list[FunnelPoint]:
    """The points that any unit's page may hold: the same on every page, with no names."""
    return [unit.funnel for unit in units if unit.funnel and unit.found >= threshold]


def _shortfall(unit: UnitResult, threshold: int) -> ShownShortfall | None:
    cases = unit.expected_cases
    low = [each for each in (cases.by_history, cases.by_population) if each and each.low] if cases else []
    if not cases or not low:
        return None
    # Those to come are a multiple of those found, so they would give a small count away.
    to_come = round(cases.still_to_come) if unit.found >= threshold else 0
    return ShownShortfall(
        low[0] is cases.by_history, _about(low[0].expected, threshold), _about(to_come, threshold) if to_come else ""
    )


def _about(cases: float, threshold: int) -> str:
    return about(number(cases)) if round(cases) >= threshold else fewer_than(threshold)


def _action(action: Action, threshold: int) -> ShownAction:
    gained = round(action.cases_gained)
    return ShownAction(action.source, gained if gained >= threshold else None, action.per_year, action.clear)


def _sample(sample: JoinedSample, threshold: int) -> ShownSample:
    plain = not any(show(part, threshold).hidden for part in (sample.on_register, sample.cases - sample.on_register))
    return ShownSample((sample.on_register, sample.cases) if plain else None, alone=not sample.agrees)


def _missing(missing: Interval, threshold: int) -> tuple[str, str]:
    """An estimate counts no real people, but a small one is worded alike so that none is taken for a count."""
    if missing.estimate is None:
        return "", ""
    lower, upper = (limit if limit and round(limit) >= threshold else None for limit in (missing.lower, missing.upper))
    return _about(missing.estimate, threshold), limits(Interval(None, lower, upper))


@dataclass(frozen=True)
class _Division:
    """How some cases divide by what one source did."""

    untold: Shown
    solicited: Shown
    spontaneous: Shown
    possible: Shown


def _divide(source: UnitSource, found: int, threshold: int) -> _Division:
    parts = [source.possible - source.spontaneous - source.solicited, source.solicited, source.spontaneous]
    impossible = found - source.possible
    # Several sources may share their possible cases, so that number is settled first and never pooled.
    _, possible = show_parts([impossible, source.possible], threshold)
    if possible.hidden:
        untold = solicited = spontaneous = withhold(possible.high, threshold)
    else:
        *_, untold, solicited, spontaneous = show_parts(parts if possible.exact else [impossible, *parts], threshold)
    return _Division(untold, solicited, spontaneous, possible)


def _sources(unit: UnitResult, threshold: int, told: Told | None) -> tuple[ShownSource, ...]:
    divisions = [_divide(source, unit.found, threshold) for source in unit.sources]
    nothing, away = withhold(unit.found, threshold), _give_each_other_away(divisions, unit.found, threshold)
    for place, source in enumerate(unit.sources):
        if away or (told and source.source in told.without_sources):
            divisions[place] = _Division(nothing, nothing, nothing, nothing)
        elif told and source.source in told.without_solicited:
            divisions[place] = replace(divisions[place], untold=nothing, solicited=nothing)
    return tuple(
        ShownSource(
            source.source,
            source.primary,
            division.spontaneous,
            division.solicited,
            division.possible,
            here=share_of([division.spontaneous], [division.possible]),
            on_request=share_of([division.solicited], [division.possible]),
            register=_register_share(source, division, threshold),
        )
        for source, division in zip(unit.sources, divisions, strict=True)
    )


def _give_each_other_away(divisions: Sequence[_Division], found: int, threshold: int) -> bool:
    """Every case came from some source. Where the sources hardly overlap, that sets a floor under a hidden count."""
    most_told = sum(
        min(division.spontaneous.high + division.solicited.high, division.possible.high - division.untold.low)
        for division in divisions
    )
    hidden = any(count.hidden for division in divisions for count in vars(division).values())
    return hidden and most_told - found < threshold - 2


def _register_share(source: UnitSource, here: _Division, threshold: int) -> ShownShare | None:
    """Built from what is shown of this unit and might be shown of the rest, since the true share holds both."""
    possible, told = source.register_possible - source.possible, source.register_spontaneous - source.spontaneous
    _, elsewhere = show_parts([possible - told, told], threshold)
    return share_of([here.spontaneous, elsewhere], [here.possible, show(possible, threshold)])


def _correction(share: CorrectedShare, found: int, threshold: int) -> ShownCorrection:
    no_value, others, meeting = show_parts([found - share.cases, share.cases - share.meeting, share.meeting], threshold)
    if meeting.hidden or others.hidden:
        return ShownCorrection(share.name, None, Interval())
    as_found = None if no_value.hidden else share_of([meeting], [show(share.cases, threshold)])
    return ShownCorrection(share.name, as_found, share.corrected)
