"""Deque's axe-core, run on the page that a Playwright tab has open. `make axe` installs it."""

import sys
from pathlib import Path

import pytest

AXE = Path(sys.prefix, "node_modules", "axe-core", "axe.min.js")

_RUN = """async () => {
    const {violations} = await axe.run(document, {resultTypes: ['violations']});
    return violations.map(({id, impact, help, nodes}) => ({id, impact, help, where: nodes.map(node => node.html)}));
}"""


def findings(tab, impacts=("minor", "moderate", "serious", "critical")):
    """A line for each of axe's rules that the page breaks. The test is skipped where axe-core is not installed."""
    if not AXE.is_file():
        pytest.skip("axe-core is not installed: run `make axe`, which needs npm")
    # A script element would be stopped by the page's own content security policy.
    tab.evaluate(AXE.read_text(encoding="utf-8"))
    return [
        f"{broken['impact']}: {broken['id']}: {broken['help']}: {[html[:120] for html in broken['where'][:3]]}"
        for broken in tab.evaluate(_RUN)
        if broken["impact"] in impacts
    ]


def serious_findings(tab):
    return findings(tab, ("serious", "critical"))
