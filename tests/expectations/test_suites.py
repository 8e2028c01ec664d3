"""What is put to Great Expectations when one extract is checked again and again."""

from expectations import suites
from tests.registers import row


def test_only_rules_whose_column_has_changed_are_asked_again(failures, monkeypatch):
    asked, validated = [], suites._validated

    def noting(rules, evidence):
        asked.extend(rule.name for rule in rules)
        return validated(rules, evidence)

    assert failures(row("A", "post"), row("B", "lab"))["source_known"].lines == (5,)
    monkeypatch.setattr(suites, "_validated", noting)
    assert (failures(row("A", "post"), row("B", "lab"))["source_known"].lines, asked) == ((5,), [])
    assert failures(row("A", "lab"), row("B", "post"))["source_known"].lines == (6,)
    assert ("source_known" in asked, "label_known" in asked) == (True, False)
