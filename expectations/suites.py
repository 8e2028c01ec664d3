"""Running the rules' expectations through Great Expectations."""

import hashlib
from collections.abc import Sequence
from threading import Lock
from typing import Any

import great_expectations as gx
import numpy as np
import pandas as pd
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)
from numpy.typing import NDArray

from expectations.evidence import Evidence
from expectations.rule import Rule

_RESULT_FORMAT: dict[str, Any] = {
    "result_format": "COMPLETE",
    "partial_unexpected_count": 0,
    "return_unexpected_index_query": False,
}
_ONE_CONTEXT = Lock()
"""The library keeps one context for the whole process, and a page may check one extract while another is audited."""
_LAST: dict[str, tuple[object, NDArray[np.int64]]] = {}
"""For each rule, what it was last asked and its answer. The library needs some 25 ms for a rule, however small the
table, and an answer on a page changes few of the columns that the rules read."""


def unexpected_entries(rules: Sequence[Rule], evidence: Evidence) -> dict[str, NDArray[np.int64]]:
    """For each rule's name, the entries of its subject's table that break it. One suite runs for each subject."""
    with _ONE_CONTEXT:
        asked = {rule.name: _question(rule, evidence.tables[rule.subject]) for rule in rules}
        if anew := [rule for rule in rules if rule.name not in _LAST or _LAST[rule.name][0] != asked[rule.name]]:
            _LAST.update({name: (asked[name], entries) for name, entries in _validated(anew, evidence).items()})
        return {name: _LAST[name][1].copy() for name in asked}


def _question(rule: Rule, table: pd.DataFrame) -> object:
    """All that the answer depends on: each expectation reads one column."""
    options = rule.expectation.dict()
    column = table[options["column"]]
    return options, str(column.dtype), hashlib.sha256(pd.util.hash_pandas_object(column).to_numpy().data).digest()


def _validated(rules: Sequence[Rule], evidence: Evidence) -> dict[str, NDArray[np.int64]]:
    # In memory only: a stored validation result would hold values from the extract.
    config = DataContextConfig(
        store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        progress_bars=ProgressBarsConfig(globally=False),
        analytics_enabled=False,
    )
    source = gx.get_context(project_config=config, mode="ephemeral").data_sources.add_pandas("extract")
    found = {}
    for subject, table in evidence.tables.items():
        expectations = [
            rule.expectation.copy(update={"meta": {"rule": rule.name}}) for rule in rules if rule.subject == subject
        ]
        if not expectations:
            continue
        batch = source.add_dataframe_asset(subject).add_batch_definition_whole_dataframe(subject)
        suite = gx.ExpectationSuite(subject, expectations)
        for result in batch.get_batch({"dataframe": table}).validate(suite, result_format=_RESULT_FORMAT).results:
            name = result["expectation_config"].meta["rule"]
            entries = result.result.get("unexpected_index_list") or []
            # The library reports its own exceptions as failures with no entries. They must not pass for success.
            if len(entries) != result.result.get("unexpected_count") or bool(result.success) == bool(entries):
                raise RuntimeError(f"Great Expectations did not complete the check {name}")
            found[name] = np.array(entries, dtype=np.int64)
    return found
