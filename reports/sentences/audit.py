"""Warnings about a whole audit, the indices that it left out, and the suppositions about linkage."""

SENTENCES: dict[str, str | tuple[str, str]] = {
    "unlabelled": (
        "The extract has no label to tell spontaneous notifications from solicited ones, so all count as spontaneous. "
        "If any were sent on request, the register is less complete than it looks here."
    ),
    "rows_set_aside": (
        "Some rows of the extract could not be used and were set aside. The register's quality report lists them."
    ),
    "source_part_of_period": (
        "The source {source} covered only part of this period, so completeness was not the same throughout."
    ),
    "period_partly_covered": (
        "The extract has cases only from {start} to {end}, so these figures cover part of the period."
    ),
    "outside_list_empty": "It has no case in the part that it is said to cover. Check what it covers.",
    "outside_list_apart": "No case that the list covers is both on it and captured by a primary source.",
    "prevalence.small_population": (
        "`population` gives {population:,.0f} for {stratum:stratum}, fewer than the cases found, so there is no "
        "prevalence. Give the number itself, not thousands."
    ),
    "prevalence.small_population_incidence": (
        "`population` gives {population:,.0f} for {stratum:stratum}, fewer than the cases found, so there is no "
        "incidence. Give the number itself, not thousands."
    ),
    "prevalence.no_count": (
        "`population` has no count for {stratum:stratum} in the period {period}. Add one for that period or its years."
    ),
    "prevalence.no_stratum": (
        "`population` lists {stratum:stratum}, which is no stratum with cases in this period. Check it against "
        "`strata`."
    ),
    "mortality.no_count": (
        "`deaths` has no count for {stratum:stratum} in the period {period}. Add one for that period or its years."
    ),
    "mortality.no_stratum": (
        "`deaths` lists {stratum:stratum}, which is no stratum with cases in this period. Check it against `strata`."
    ),
    "as_linked": "As linked",
    "all_joined": "Doubtful pairs all joined",
    "all_apart": "Doubtful pairs all apart",
    "missed_links": "If {rate:given} of true links were missed",
    "false_diagnoses": "If {rate:given} of cases with one source are false diagnoses",
}
