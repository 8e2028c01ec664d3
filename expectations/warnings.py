"""The checks that let an audit go on, but ask someone to look."""

import json
from collections.abc import Callable, Sequence
from datetime import date, timedelta

from great_expectations.expectations import ExpectColumnValuesToBeBetween as Between

from expectations.evidence import distinct_values
from expectations.labels import LABEL_WARNINGS
from expectations.rule import Failure, Rule, all_zero, counted, rare_values
from intake.early_receipts import days_allowed
from register.period import quarter_name, quarter_of

LARGEST_JUMP = 0.2
_MOST_NAMED = 8


def _jumps(failure: Failure) -> str:
    jumps = [
        f"{jump['source']} from {jump['earlier_share']:.0%} in {quarter_name(int(jump['earlier_quarter']))} "
        f"to {jump['share']:.0%} in {quarter_name(jump['quarter'])}"
        for jump in failure.entries.head(8).to_dict("records")
    ]
    return "; ".join(jumps) + "."


def _attributes_with(values: int) -> Callable[[Failure], str]:
    def detail(failure: Failure) -> str:
        attributes = failure.evidence.notifications.attributes.loc[failure.rows.index]
        cases = {
            name: int((distinct_values(failure.rows["case"], column) == values).sum())
            for name, column in attributes.items()
        }
        return "Look in " + ", ".join(f"`{name}` ({counted(n, 'case')})" for name, n in cases.items() if n) + "."

    return detail


def _rare_attributes(failure: Failure) -> str:
    names = [f"`{one.heading}`" for one in failure.evidence.notifications.withheld if one.role == "attribute"]
    return f"Look in {', '.join(names)}. {rare_values(failure, 'attribute')}"


def _days_allowed(failure: Failure) -> str:
    days = days_allowed(failure.evidence.notifications, failure.evidence.settings)
    return f"Up to {counted(int(days), 'day')} would be allowed."


def _successions(failure: Failure) -> str:
    told = []
    for _, stopped in list(failure.entries.groupby(["day", "heirs"]))[:_MOST_NAMED]:
        old, new = stopped["unit"].tolist(), stopped["heirs"].iloc[0]
        quarter = quarter_name(quarter_of(date(1970, 1, 1) + timedelta(int(stopped["day"].iloc[0]))))
        told.append(f"About {quarter} the cases of {_names(old)} end, and those of {_names(new)} begin.")
        if len(new) == 1 and len(old) <= _MOST_NAMED:
            told.append(f"If they are one, list `{{name: {_names(new)}, aliases: [{_names(old)}]}}`.")
    return " ".join(told)


def _names(units: Sequence[str]) -> str:
    """Each in quotes that YAML reads too."""
    more = f" and {len(units) - _MOST_NAMED:,} more" if len(units) > _MOST_NAMED else ""
    return ", ".join(json.dumps(unit, ensure_ascii=not unit.isprintable()) for unit in units[:_MOST_NAMED]) + more


WARNINGS = (
    Rule(
        name="case_has_spontaneous",
        severity="warning",
        title="No case is known only by solicitation",
        subject="cases",
        expectation=Between(column="spontaneous", min_value=1),
        fault=("is known only by solicitation", "are known only by solicitation"),
        why="The register must have heard of a case before it could ask for it. Such cases are found but not modelled.",
        remedy="Look for the missing first notification, or for one wrongly labelled solicited.",
    ),
    Rule(
        name="solicited_after_spontaneous",
        severity="warning",
        title="Solicited notifications come after the case was first heard of",
        subject="notifications",
        expectation=Between(column="days_after_first_spontaneous", min_value=0),
        fault=(
            "is solicited but was received before the case's first spontaneous one",
            "are solicited but were received before the case's first spontaneous one",
        ),
        why="The register cannot ask for a case that it has not heard of, so a label or a date is wrong.",
        remedy="Check the labels and dates of receipt of these cases.",
        needs=lambda settings: settings.columns.received,
    ),
    Rule(
        name="spontaneous_before_solicited",
        severity="warning",
        title="No source reports unasked after it was asked",
        subject="notifications",
        expectation=Between(column="days_after_solicitation", max_value=0),
        fault=(
            "is labelled spontaneous but was received after the same source was solicited for that case",
            "are labelled spontaneous but were received after the same source was solicited for that case",
        ),
        why="They count as captures. If the request prompted them, the register looks more complete than it is.",
        remedy="Relabel as solicited those that answer a request.",
        needs=lambda settings: settings.columns.received,
    ),
    Rule(
        name="solicited_share_steady",
        severity="warning",
        title="Each source's share of solicited notifications is steady",
        subject="quarters",
        expectation=Between(column="jump", max_value=LARGEST_JUMP),
        fault=(
            "shows a jump in a source's share of solicited notifications",
            "show a jump in a source's share of solicited notifications",
        ),
        detail=_jumps,
        why="A sudden change often means that labels are entered in a new way, which moves the estimate.",
        remedy="Ask who labelled that source's notifications then, or whether the source stopped reporting unasked.",
        needs=lambda settings: settings.columns.date or settings.columns.received,
    ),
    *LABEL_WARNINGS,
    Rule(
        name="source_has_captures",
        severity="warning",
        title="Every primary source has captures",
        subject="sources",
        expectation=Between(column="captures", min_value=1),
        fault=("is listed but has no captures", "are listed but have no captures"),
        detail=lambda failure: f"Nothing came unasked from {', '.join(failure.entries['source'])}.",
        why="Such a source is left out of the model. The export may have lost its rows.",
        remedy="Check the export and the labels, or take the source off `sources:`.",
    ),
    Rule(
        name="source_in_service",
        severity="warning",
        title="Sources report only cases from their time in service",
        subject="notifications",
        expectation=all_zero("outside_service"),
        fault=(
            "is of a case dated outside its source's `from` and `until`",
            "are of cases dated outside their source's `from` and `until`",
        ),
        why="They are counted, but the trend may mark the source's start or end in the wrong place.",
        remedy="Correct the case's date, or the source's dates in the settings.",
        needs=lambda settings: any(s.start or s.until for s in (*settings.sources, *settings.supplementary)),
    ),
    Rule(
        name="rows_unique",
        severity="warning",
        title="No row is repeated",
        subject="notifications",
        expectation=all_zero("repeated"),
        fault=("repeats an earlier row", "repeat an earlier row"),
        why="Repeats count once, so no figure changes, but they may show that the export went wrong.",
        remedy="Remove them, or check the export's query.",
    ),
    Rule(
        name="unit_consistent",
        severity="warning",
        title="Each case has one unit",
        subject="cases",
        expectation=Between(column="units", max_value=1),
        fault=("has more than one unit", "have more than one unit"),
        why="The latest received wins, so a unit may be judged on another's case.",
        remedy="Give each case one unit on all its rows.",
        needs=lambda settings: settings.columns.unit,
    ),
    Rule(
        name="unit_present",
        severity="warning",
        title="No case is without a unit",
        subject="cases",
        expectation=Between(column="units", min_value=1),
        fault=("has no unit", "have no unit"),
        why="They count for the register, but are in no unit's report.",
        remedy="Fill in the unit.",
        needs=lambda settings: settings.columns.unit,
    ),
    Rule(
        name="unit_listed",
        severity="warning",
        title="Every unit is listed, or has several cases",
        subject="notifications",
        expectation=all_zero("rare_unit"),
        fault=("has a rare unit that the settings do not list", "have a rare unit that the settings do not list"),
        detail=lambda failure: rare_values(failure, "unit"),
        why="The cases count for the register, but such a unit gets no report.",
        remedy="If it is a real small unit, list its name under `units:` in the settings. If not, correct the rows.",
        needs=lambda settings: settings.columns.unit,
    ),
    Rule(
        name="unit_continues",
        severity="warning",
        title="No unit stops just as another starts",
        subject="units",
        expectation=Between(column="stops", max_value=0),
        fault=("stops just as another starts", "stop just as others start"),
        detail=_successions,
        why="A unit that was renamed or merged seems to have stopped reporting, and gets false alerts.",
        remedy="Under `units:`, list its old name among the new one's `aliases`. If it has closed, give it an `until`.",
        needs=lambda settings: settings.columns.unit and settings.columns.date,
    ),
    Rule(
        name="unit_in_service",
        severity="warning",
        title="Units have only cases from the time when they were open",
        subject="notifications",
        expectation=all_zero("outside_unit_service"),
        fault=(
            "is of a case dated outside its unit's `from` and `until`",
            "are of cases dated outside their unit's `from` and `until`",
        ),
        why="They are counted, but no drop in the unit's reporting is looked for outside those dates.",
        remedy="Correct the case's date or unit, or the unit's dates in the settings.",
        needs=lambda settings: any(unit.start or unit.until for unit in settings.units),
    ),
    Rule(
        name="date_consistent",
        severity="warning",
        title="Each case falls in one quarter",
        subject="cases",
        expectation=Between(column="quarters", max_value=1),
        fault=("has dates in more than one quarter", "have dates in more than one quarter"),
        why="The latest received wins, so the case may be in the wrong period.",
        remedy="Give each case one date on all its rows, or check that `columns: date` is the case's own date.",
        needs=lambda settings: settings.columns.date,
    ),
    Rule(
        name="received_after_date",
        severity="warning",
        title="No notification was received long before its case's date",
        subject="notifications",
        expectation=all_zero("received_early"),
        fault=("was received long before its case's date", "were received long before their case's date"),
        detail=_days_allowed,
        why="One of the two dates is probably mistyped, so the case may be in the wrong period.",
        remedy="Correct the dates. If the register hears of cases so early, raise `quality.max_days_early`.",
        needs=lambda settings: settings.columns.date and settings.columns.received,
    ),
    Rule(
        name="date_present",
        severity="warning",
        title="No case is without a date",
        subject="cases",
        expectation=Between(column="quarters", min_value=1),
        fault=("has no date", "have no date"),
        why="They are left out of every period but `all`.",
        remedy="Fill in the date.",
        needs=lambda settings: settings.columns.date,
    ),
    Rule(
        name="attribute_consistent",
        severity="warning",
        title="Each case has one value of each attribute",
        subject="cases",
        expectation=Between(column="most_values", max_value=1),
        fault=("has two values of an attribute", "have two values of an attribute"),
        detail=_attributes_with(2),
        why="The latest received wins, so the case may be in the wrong stratum.",
        remedy="Give each case one value on all its rows.",
        needs=lambda settings: settings.attribute_names,
    ),
    Rule(
        name="attribute_present",
        severity="warning",
        title="No attribute is empty",
        subject="cases",
        expectation=Between(column="fewest_values", min_value=1),
        fault=("has no value for an attribute", "have no value for an attribute"),
        detail=_attributes_with(0),
        why="They are in the whole register and in the stratum `unknown`, so the other strata lack them.",
        remedy="Fill in the values where they are known.",
        needs=lambda settings: settings.attribute_names,
    ),
    Rule(
        name="attribute_listed",
        severity="warning",
        title="Every value of an attribute is listed, or has several cases",
        subject="notifications",
        expectation=all_zero("rare_attribute"),
        fault=(
            "has a rare value of an attribute that the settings do not list",
            "have a rare value of an attribute that the settings do not list",
        ),
        detail=_rare_attributes,
        why="It is read as an empty cell, so a case with no other value is in the stratum `unknown`.",
        remedy="If it is real, list it under `attributes:`, as in `stage: {values: {IV: IV}}`. If not, correct it.",
        needs=lambda settings: settings.attribute_names,
    ),
)
