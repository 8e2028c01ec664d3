"""Simulated registers, altered and audited as far as the feedback to units."""

from dataclasses import replace

from benchmarks.units_audit import Audit
from register.simulation import simulate
from reports.sentences import worded

COLUMNS = simulate(cases_per_year=10, years=1).settings["columns"]


def edited(register, edit):
    """`edit` takes the extract and returns another."""
    return replace(register, notifications=edit(register.notifications).reset_index(drop=True))


def without(*columns):
    return {kind: heading for kind, heading in COLUMNS.items() if kind not in columns}


def feedback(register, period="2025Q4", /, **settings):
    """The units by name, the model, and the register's estimate."""
    audit = Audit.of(register, period, **settings)
    units, model = worded(audit.feedback())
    return {unit.unit: unit for unit in units}, model, audit.whole


def alerts_of(units):
    return {(name, alert.code, alert.source) for name, unit in units.items() for alert in unit.alerts}
