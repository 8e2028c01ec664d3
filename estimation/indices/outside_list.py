"""The check against an independent list that covers part of the register (EUROCAT 2006, the registry regions)."""

from estimation.coded import Coded
from estimation.indices.result import OutsideCheck
from estimation.options import Options
from estimation.sensitivity.figures import figures_of
from estimation.sensitivity.result import Figures
from estimation.table import CaptureTable
from estimation.two_sources.estimator import estimate


def outside_check(there: CaptureTable, captured_elsewhere: int, found: int, level: float) -> OutsideCheck:
    """`there` has two sources in the part covered: the list, and the primary sources pooled.

    The share of the list's cases that the primary sources captured is carried over to the whole register, whose
    cases are `found`. That is Petersen's estimate with the captures elsewhere among those that the list lacks.
    """
    _, primary_only, list_only, both = there.counts
    otherwise = found - there.modelled - captured_elsewhere
    whole = CaptureTable(there.sources, (otherwise, primary_only + captured_elsewhere, list_only, both))
    return OutsideCheck(
        source=there.sources[0],
        both=both,
        list_only=list_only,
        primary_only=primary_only,
        found=there.found,
        there=_petersen(there, level),
        carried_over=_petersen(whole, level),
    )


def _petersen(table: CaptureTable, level: float) -> Figures:
    if not table.captures[0]:
        return Figures(coded_reason=Coded.of("outside_list_empty"))
    if not table.seen_more_than_once:
        return Figures(coded_reason=Coded.of("outside_list_apart"))
    return figures_of(estimate(table, Options("petersen", level)).missed, table)
