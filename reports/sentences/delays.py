"""Late cases, and the cases that should be there. An alert holds no count: a unit's page adds those that it may."""

SENTENCES: dict[str, str | tuple[str, str]] = {
    "too_few_receipts": (
        "There are too few cases with a date of receipt, or too few such dates, to tell how many are still to come."
    ),
    "dates_after_today": (
        "The dates run past the last receipt ({today}), so those still to come include cases that have yet to happen, "
        "taken to go on at the latest rate."
    ),
    "extract_immature": (
        "These figures are provisional. On {as_of}, the extract's last date of receipt, notifications for this period "
        "were still arriving, so completeness will rise. A later audit will give the final figures."
    ),
    "target_awaits_cases": (
        "The register is below its target today, but the cases still to come could take it there. So the verdict is "
        "“cannot tell”, until a later audit."
    ),
    "slow": (
        "This unit's cases are slow to reach the register: half take over {median:,} days from the case's date, "
        "against {usual_median:,} at the other units. Find out where its notifications wait."
    ),
    "unit_past_the_wait": (
        "Many of this unit's notifications come after the register may have asked for the case, and cannot be told "
        "from answers. So it has no estimate of its own."
    ),
    "cases_fell": (
        "This unit has far fewer cases than its earlier years and the register's trend lead one to expect. Cases may "
        "be reaching no source at all, or the unit may truly be seeing fewer."
    ),
    "fewer_than_expected": (
        "This unit has far fewer cases than its population leads one to expect, at the other units' rate. Cases may be "
        "reaching no source at all, or the unit may truly be seeing fewer."
    ),
    "register_cases_fell": (
        "The register has clearly fewer cases than in its earlier years. The condition may have become rarer, or cases "
        "may be late or reaching no source. The estimate of completeness cannot see a case that reaches none."
    ),
    "register_fewer_than_expected": (
        "The register has clearly fewer cases than the reference rate leads one to expect. The condition may be rarer "
        "here, or cases may be late or reaching no source. The estimate of completeness cannot see a case that reaches "
        "none."
    ),
    "history_too_short": (
        "The extract has under two years of cases before this period. So a fall in a unit's cases (`cases_fell`) could "
        "not be looked for, and a source that has stopped (`source_dropped`) may be missed. Export earlier years too."
    ),
    "no_earlier_years": (
        "The period `all` has no earlier years, so a fall in cases (`cases_fell`) could not be looked for. Audit one "
        "period, such as with `--period 2025Q4`."
    ),
    "unit_without_history": (
        "A fall in cases could not be looked for at {units:and}: that needs two earlier years, the unit open "
        "throughout, and a fair share of its cases in."
    ),
    "period_not_whole": (
        "The extract does not cover the whole period, so the register's cases are not set beside those expected."
    ),
    "population_needs_dates": (
        "The cases have no dates, so they cannot be set beside a year's population. Name `columns.date`."
    ),
    "population_lacks_year": "{file} has no population for {years:and}, so no unit is compared with its population.",
    "population_lacks_unit": (
        "{file} lacks the population of {units:and} for {years:and}, so there is no comparison by population there. "
        "Where the file's sum serves as the register's population, that is too low, and the register's rate too high."
    ),
    "population_unit_unknown": (
        "{file} gives a population for {units:and}, but the extract has no case from there. Check the spelling. If it "
        "is right, list the unit under `units`, and it will get a report."
    ),
    "population_unit_unknown.rare": (
        "The unit on line {lines} of {file} is none of the register's. Check the spelling. If it is right, list the "
        "unit under `units`, and it will get a report.",
        "The units on {count:,} lines of {file} (first: {lines}) are none of the register's. Check the spelling. If it "
        "is right, list each under `units`, and it will get a report.",
    ),
    "population_attribute.unread": (
        "The population file's column {attribute} could not be read from the extract, so units are compared without "
        "allowing for it. To allow for it, export a column with that heading."
    ),
    "population_attribute.unmatched": (
        "Many cases have a value of {attribute} that the population file lacks, so units are compared without allowing "
        "for it. Write its values there as the reports show them."
    ),
    "reference_without_population": (
        "`population` has no count for this period, so the reference rate gives no expected number of cases."
    ),
}
