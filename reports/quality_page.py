"""The data of the quality report, which is also the page of an audit that was stopped."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from register.quality import Check, Place, QualityResult
from reports.parts import KeyFigure
from reports.wording import counted, number
from results.tally import Tally

MAX_SPANS = 500
_FOR_THE_SETTINGS = {
    *("unit_continues", "unit_listed", "attribute_listed", "setting_has_effect"),
    *("status_misspelt", "status_empty"),
}


@dataclass(frozen=True)
class Finding:
    title: str
    finding: str
    why: str
    remedy: str
    places: Sequence[str]


@dataclass(frozen=True)
class QualityPage:
    passed: bool
    summary: str
    figures: Sequence[KeyFigure]
    errors: Sequence[Finding]
    warnings: Sequence[Finding]
    passed_checks: Sequence[str]


def quality_page(quality: QualityResult) -> QualityPage:
    errors, warnings = _failed(quality, "error"), _failed(quality, "warning")
    figures = [
        KeyFigure("Rows read", number(quality.rows)),
        *([KeyFigure("Rows set aside", number(quality.set_aside))] if quality.set_aside else []),
        *([KeyFigure("Cases excluded", number(quality.excluded), "by the settings")] if quality.excluded else []),
        KeyFigure("Errors", number(len(errors))),
        KeyFigure("Warnings", number(len(warnings))),
    ]
    return QualityPage(
        quality.passed,
        quality_summary(quality),
        figures,
        [_finding(check) for check in errors],
        [_finding(check) for check in warnings],
        [check.title or check.message for check in quality.checks if check.passed],
    )


def quality_summary(quality: QualityResult) -> str:
    if not quality.passed:
        return f"The audit stopped, because the extract failed {counted(len(_failed(quality, 'error')), 'check')}."
    remarks = [f"{counted(quality.set_aside, 'row')} set aside"] if quality.set_aside else []
    if warnings := _failed(quality, "warning"):
        remarks.append(counted(len(warnings), "warning"))
    return f"The extract passed its checks{', with ' + ' and '.join(remarks) if remarks else ''}."


def excluded_sentence(quality: QualityResult, tally: Tally | None = None) -> str:
    """Empty where `exclude` and `include` left nothing out. A `tally` has the count of its period."""
    if not quality.excluded:
        return ""
    if tally is None or tally.excluded == quality.excluded:
        return f"The settings excluded {counted(quality.excluded, 'case')}."
    return (
        f"The settings excluded {counted(tally.excluded, 'case')} of this period, "
        f"and {number(quality.excluded)} of the whole extract."
    )


def for_the_settings(quality: QualityResult) -> list[Check]:
    """The warnings that a line in the settings would mend. They should not wait in the quality report."""
    return [check for check in _failed(quality, "warning") if check.name in _FOR_THE_SETTINGS]


def _failed(quality: QualityResult, severity: str) -> list[Check]:
    return [check for check in quality.checks if check.severity == severity and not check.passed]


def _finding(check: Check) -> Finding:
    places = check.places or ((Place("The extract", check.lines),) if check.lines else ())
    # Rows that were set aside must all be listed. A warning's first lines are enough to see what it means.
    most = None if check.severity == "error" else MAX_SPANS
    lines = [f"{place.file}: {_spans(place.lines, most)}" for place in places if place.lines]
    # A check's title says what should hold. One with nothing to do about it is a note on how the extract was read.
    title = f"{'Failed: ' if check.remedy else ''}{check.title or check.name}"
    return Finding(title, check.finding or check.message, check.why, check.remedy, lines)


def _spans(lines: Sequence[int], most: int | None) -> str:
    """Neighbouring lines as one span: 4, 7–9, 12."""
    runs = groupby(enumerate(sorted(set(lines))), lambda pair: pair[1] - pair[0])
    spans = [[line for _, line in run] for _, run in runs]
    text = ", ".join(f"{span[0]}–{span[-1]}" if len(span) > 1 else str(span[0]) for span in spans[:most])
    left = sum(map(len, spans[most:])) if most else 0
    return f"{text} and {number(left)} more" if left else text
