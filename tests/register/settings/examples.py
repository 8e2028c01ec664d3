"""Settings that the tests of loading and of the schema share."""

LEAST = "name: R\nextract: e.csv\ncolumns: {case: id, source: source}\nsources: [a, b]\n"

USUAL = """\
name: Example Anomaly Register
extract: extracts/*.csv
extract_mode: snapshot
layout: notifications
columns:
  case: case_id
  source: source
  label: report_type
  unit: hospital
  date: lmp_date
  received: received
sources: [local_ultrasound, cytogenetics, delivery_download, postnatal_form, death_report]
supplementary: [ophthalmologists]
labels: {spontaneous: [S], solicited: [R, requested]}
strata: [chromosomal, outcome, [outcome, visible]]
period: {quarters: 4, lag_quarters: 2}
method: average
output: audits
email:
  host: localhost
  port: 25
  from: register@example.org
  recipients: {Hospital 001: [audit@example.org]}
"""

SHORT_FORMS = """\
name: 2024
extract: {url_env: REGISTER_URL, query: select 1}
columns: {case: id, source: source, date: day}
sources: [1, {name: b, aliases: old, from: "2020-01-01", only: {outcome: dead}}]
supplementary: school
labels: {spontaneous: 1, solicited: no}
attributes: {sex: {unknown: 9, values: {1: male}}}
strata: [{by: sex, within: {severity: severe}}]
population: {2024: 47000, 2025Q4: 48000}
deaths: 12
report:
email: {from: r@example.org, recipients: {A: a@example.org, B: }}
"""
