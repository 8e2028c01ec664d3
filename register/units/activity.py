"""Plain counts of what each source told the register about each unit's cases."""

import numpy as np

from estimation.units.cells import Flags
from register.period import Period, quarter_name
from register.settings import Settings
from register.settings.sources import Source
from register.units.result import UnitQuarter, UnitSource
from register.units.scope import Scope, covers, marks
from register.units.timeline import Timeline


def unit_sources(scope: Scope, settings: Settings) -> list[tuple[UnitSource, ...]]:
    """For each unit, the primary sources and then the supplementary ones."""
    cases = scope.cases
    unasked = np.hstack([marks(cases, "captured"), marks(cases, "supplemented")])
    told = np.hstack([marks(cases, "notified"), marks(cases, "supplementary_notified")])
    could = np.column_stack([scope.possible(), *(_could_know(scope, source) for source in settings.supplementary)])
    spontaneous, solicited, possible = (
        scope.by_unit(flags).astype(int) for flags in (unasked, told & ~unasked, could | told)
    )
    in_register = np.column_stack([spontaneous.sum(axis=0), possible.sum(axis=0)]).tolist()
    return [
        tuple(
            UnitSource(name, place < len(cases.sources), *counts[place], *in_register[place])
            for place, name in enumerate(cases.sources + cases.supplementary)
        )
        for counts in np.stack([spontaneous, solicited, possible], axis=2)[:-1].tolist()
    ]


def _could_know(scope: Scope, source: Source) -> Flags:
    return covers(source, scope.quarter) & scope.cases.meeting(source.only)


def unit_quarters(timeline: Timeline, period: Period) -> list[tuple[UnitQuarter, ...]]:
    captured = marks(timeline.scope.cases, "captured")
    counts = timeline.tally(np.column_stack([np.ones(len(captured), dtype=bool), captured])).astype(int)
    provisional = ((timeline.late | ~timeline.settled).sum(axis=1) > 0).tolist()
    return [
        tuple(
            UnitQuarter(
                quarter_name(quarter),
                found,
                tuple(captures),
                quarter in (period.quarters or timeline.quarters),
                filling,
            )
            for quarter, (found, *captures), filling in zip(timeline.quarters, of_unit, fillings, strict=True)
        )
        for of_unit, fillings in zip(counts.transpose(0, 2, 1).tolist(), provisional, strict=True)
    ]
