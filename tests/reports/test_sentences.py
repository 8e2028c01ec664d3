import ast
import json
from datetime import date
from pathlib import Path
from string import Formatter

import numpy as np

from estimation.coded import Coded
from estimation.result import Caveat, Estimate
from register.json_form import from_plain, to_plain
from reports.sentences import SENTENCES, TOPICS, sentence, worded
from results.units.result import Alert

ROOT = Path(__file__).parents[2]
BELOW = ("estimation", "results", "runs")
KINDS = ("Coded", "Caveat", "Alert", "Cause")


def calls(names, packages):
    for file in (file for package in packages for file in (ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and ast.unparse(node.func) in names and file.name != "errors.py":
                yield f"{file.relative_to(ROOT)}:{node.lineno}", node


def keys(node, where):
    if isinstance(node, ast.IfExp):
        return keys(node.body, where) + keys(node.orelse, where)
    assert isinstance(node, ast.Constant), f"{where}: write the key out, so that its sentence can be checked"
    return [node.value]


def uses():
    """Each key in the source, where it is, and the names of its values. None among those stands for `**`."""
    makers = {"NotEstimable", *(f"{kind}.of" for kind in KINDS)}
    for where, call in calls(
        makers, [start.parent for start in ROOT.glob("*/__init__.py") if start.parent.name != "tests"]
    ):
        for key in keys(call.args[0], where):
            yield key, where, {keyword.arg for keyword in call.keywords}


def placeholders(entry):
    texts = [entry] if isinstance(entry, str) else [*entry, "{count}"]
    return {name for text in texts for _, name, _, _ in Formatter().parse(text) if name}


def test_every_code_has_a_sentence_and_the_values_for_it():
    for key, where, given in uses():
        assert key in SENTENCES, f"{where}: {key} has no sentence in reports/sentences"
        assert None in given or placeholders(SENTENCES[key]) <= given, f"{where}: {key} lacks a value"


def test_every_sentence_is_used_and_stands_in_one_topic():
    assert {key for key, _, _ in uses()} == set(SENTENCES)
    assert sum(len(topic.SENTENCES) for topic in TOPICS) == len(SENTENCES)


def test_nothing_about_results_is_given_its_words_below_reports():
    assert [where for where, _ in calls(KINDS, BELOW)] == []


def test_values_are_plain_json_and_give_the_same_words_once_stored():
    parts = [Coded.of("source_and_count", source=name, count=np.int64(1200)) for name in ("a", "{b}", "c")]
    caveat = Caveat.of("sources_merged", sources=parts, min_source=np.int64(5000))
    stored = from_plain(Caveat, json.loads(json.dumps(to_plain(caveat))))
    assert stored == caveat
    assert sentence(stored).startswith("The sources a (1,200), {b} (1,200) and c (1,200) are merged")
    assert Caveat.of("source_retired.dated", source="a", until=date(2025, 3, 31)).values["until"] == "2025-03-31"


def test_a_count_of_one_takes_the_singular():
    assert sentence(Caveat.of("few_overlaps", count=1)).startswith("Only 1 case was")
    assert sentence(Caveat.of("few_overlaps", count=2)).startswith("Only 2 cases were")


def test_a_variant_keeps_the_code_and_values_fill_the_fields_of_their_name():
    alert = worded(Alert.of("source_dropped.stopped", source="lab", since="2025Q2", stopped=True))
    assert (alert.code, alert.source, alert.since, alert.stopped) == ("source_dropped", "lab", "2025Q2", True)
    assert "lab used to report this unit's cases, and has reported none" in alert.message


def test_wording_fills_what_is_empty_and_keeps_the_words_that_are_there():
    warnings = (Caveat("totals_row", "Its own words."), Caveat.of("source_dropped", source="lab"))
    [estimate] = worded([Estimate({}, "not_estimable", None, 0, 0, warnings=warnings, coded_reason=Coded("no_cases"))])
    assert estimate.reason == "There are no cases."
    assert estimate.warnings[0].message == "Its own words."
    assert estimate.warnings[1].message.startswith("The source lab captured none")
