"""What the review of the labels adds to an audit's results: figures to stand beside the headline, and warnings."""

from dataclasses import replace

from estimation.labels.repeats import with_repeats_solicited
from estimation.methods import estimate_table
from estimation.options import Options
from estimation.result import Caveat
from estimation.table import CaptureTable
from register.labels.result import MOST_HEARD_LATE, MOST_UNDATED, LabelReview
from results.result import Labels, Results, Supposed
from results.target import without_vouching
from results.units.result import Alert, UnitResult

SUPPOSED_SHARES = (0.1, 0.25, 0.5)


def label_figures(review: LabelReview, table: CaptureTable, options: Options) -> Labels:
    """`table` is as labelled. Where nothing tells solicited from spontaneous, several shares are supposed."""
    as_labelled = estimate_table(table, options) if review.changes_counts else None
    table = table.grouped(
        [[place] for place, name in enumerate(table.sources) if name not in review.made_supplementary]
    )
    supposed = []
    for share in SUPPOSED_SHARES if review.blind else ():
        fit = estimate_table(with_repeats_solicited(table, share), options)
        supposed.append(Supposed(share, fit.status, fit.found, fit.total, fit.completeness))
    return Labels(**vars(review), as_labelled=as_labelled, supposed=tuple(supposed))


def with_labels(results: Results, labels: Labels) -> Results:
    whole, *strata = results.estimates
    kept = [warning for warning in results.warnings if warning.code != "unlabelled" or labels.blind]
    cautions = []
    if labels.by_dates == "doubted units":
        # It is no concern of the other units, whose pages show the run's own warnings.
        cautions.append(Caveat.of("counted_by_dates.units", days=labels.wait, count=len(labels.doubted_units)))
    if labels.wait_from == "settings" and labels.blind and not labels.trusted:
        cautions.append(Caveat.of("wait_without_dates"))
    results = replace(
        results,
        labels=labels,
        tally=results.tally and replace(results.tally, by_dates=labels.by_dates is not None),
        warnings=(*_warnings(labels), *kept),
        estimates=(replace(whole, warnings=(*whole.warnings, *cautions)), *strata),
        units=tuple(_doubted(unit) if unit.unit in labels.doubted_units else unit for unit in results.units),
    )
    return without_vouching(results) if labels.unvouched else results


def _warnings(labels: Labels) -> list[Caveat]:
    warnings = [Caveat.of("source_repeats.supplementary", source=source) for source in labels.made_supplementary]
    if labels.by_dates == "everywhere" and labels.labelled:
        warnings.append(Caveat.of("counted_by_dates.doubted", days=labels.wait))
    elif labels.by_dates == "everywhere":
        warnings.append(Caveat.of("counted_by_dates.unlabelled", days=labels.wait))
    elif labels.doubts and labels.trusted:
        warnings.append(Caveat.of("labels_trusted"))
    if labels.by_dates == "everywhere" and labels.undated > MOST_UNDATED:
        warnings.append(Caveat.of("labels_incomplete", share=labels.undated))
    if labels.heard_late > MOST_HEARD_LATE:
        warnings.append(Caveat.of("labels_heard_late", share=labels.heard_late))
    if labels.trusted:
        warnings += [Caveat.of("source_repeats.trusted", source=one.source) for one in labels.repeating]
    return warnings


def _doubted(unit: UnitResult) -> UnitResult:
    """Wrong labels can only flatter, so the unit may still be called lower."""
    above = unit.funnel is not None and unit.funnel.position in ("above", "far above")
    return replace(
        unit,
        alerts=(Alert.of("labels_doubtful", source=""), *unit.alerts),
        comparison=None if unit.comparison == "higher" else unit.comparison,
        funnel=None if above else unit.funnel,
    )
