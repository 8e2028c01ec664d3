"""What `ascertain link` prints."""

from register.text import printable
from reports.terminal.blocks import Block, Table, as_text
from reports.terminal.quality import read_sentence
from reports.wording import fine_percent, given_percent, number, with_limits
from results.link_summary import LinkSummary
from results.result import Scenario


def link_text(summary: LinkSummary) -> str:
    keys = " or ".join(" + ".join(fields) for fields in summary.keys)
    lists = [[one.source, *map(number, (one.records, one.repeats, one.cases, one.shared))] for one in summary.lists]
    blocks: list[Block] = [
        read_sentence(summary.read),
        f"{summary.records:,} records are {summary.cases:,} cases, by {summary.method} matching on {keys}.",
        Table(("list", "records", "repeats", "cases", "also in another list"), lists),
    ]
    if len(summary.lists) > 1:
        columns = ("", "found", f"total ({given_percent(summary.level)} interval)", "completeness")
        blocks.append(Table(columns, [_scenario_cells(scenario) for scenario in summary.effect.scenarios]))
        if reason := next((scenario.reason for scenario in summary.effect.scenarios if scenario.reason), None):
            blocks.append(f"No estimate: {reason}")
    pairs = f"Doubtful pairs: {summary.doubtful_pairs:,} to decide, {summary.decided_pairs:,} decided"
    lines = [f"{pairs}, in {summary.decisions}" if summary.decisions else "No pair is doubtful."]
    lines += [f"Cases left out by `exclude` and `include`: {summary.excluded:,}."] if summary.excluded else []
    lines.append(f"Extract: {summary.extract}")
    return as_text(blocks) + "\n\n" + "\n".join(map(printable, lines))


def _scenario_cells(scenario: Scenario) -> list[str]:
    start = [scenario.description, number(scenario.found)]
    if scenario.completeness.estimate is None:
        return [*start, "no estimate"]
    return [*start, with_limits(scenario.total), fine_percent(scenario.completeness.estimate)]
