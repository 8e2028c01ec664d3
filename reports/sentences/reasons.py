"""Why a method gives no estimate for a table."""

SENTENCES: dict[str, str | tuple[str, str]] = {
    "too_few_cases.one_left": (
        "There are too few cases: once sources with fewer than {min_source:,} are merged, only one source is left. Use "
        "a longer period or a wider stratum."
    ),
    "too_few_cases.no_overlap": (
        "There are too few cases: once sources with fewer than {min_source:,} are merged, no case is in two of those "
        "left. Use a longer period or a wider stratum."
    ),
    "not_finite": "The method gives no finite estimate for these counts. Try another method.",
    "far_more_found": (
        "The model expects fewer cases than were found, and by far: about {total:,.0f} against {found:,}. Either the "
        "data were misread or the model is wrong. Check that the {unmodelled:,} cases that no primary source captured "
        "are real cases, and not further rows of other cases."
    ),
    "no_captures": "No case was captured by a primary source.",
    "no_cases": "There are no cases.",
    "one_source": (
        "Only one source ({source}) captured any cases. An estimate needs at least two, with some cases in common."
    ),
    "no_overlap_at_all": (
        "No case was captured by more than one source, and without any overlap nothing limits the number missed. Check "
        "that a case has the same identifier in every source, or use a longer period."
    ),
    "too_large_to_resample": "The estimated total is too large to resample. Use another interval.",
    "no_model_near": "No model comes near these counts. Check that each column is one source's own cases.",
    "bayes_sources.too_few": (
        "The method bayes needs three to five sources with cases, and there are {sources}. Use chapman or average."
    ),
    "bayes_sources.too_many": (
        "The method bayes needs three to five sources with cases, and there are {sources}. Group sources that work "
        "alike, or use average."
    ),
    "too_many_cases": "The method {method} takes at most {most:,} cases. Use a log-linear model.",
    "sampler_unsettled": (
        "The sampler did not converge: after {sweeps:,} sweeps its {chains} chains have not settled on a total. "
        "Estimate by stratum, or use another method."
    ),
    "below_captured": (
        "The sample-coverage estimate, {total:,.0f}, is below the {modelled:,} cases that were captured, so its "
        "assumptions fail here. Use a log-linear model."
    ),
    "not_identifiable": (
        "The model is not identifiable: it has more terms than the overlaps between sources can tell apart, so any "
        "total fits equally well. Use a model with fewer terms."
    ),
    "does_not_exist": (
        "The estimate does not exist: some combinations of sources have no cases, and under this model the number "
        "missed runs off to infinity or to zero. Use a model with fewer terms, or merge small sources."
    ),
    "too_sparse_to_tell": "The table is too sparse to tell whether this model has an estimate. Use fewer terms.",
    "fit_unsettled": "The fit of the model did not converge. Use fewer terms, or merge small sources.",
    "no_profile": "The profile likelihood could not be computed for this table. Use the wald interval.",
    "no_decline": (
        "The later sources find no fewer new cases than the earlier ones, so model Mb has no finite total. It takes "
        "the order of the columns as the order in time: check that, or use another method."
    ),
    "first_has_all": "The first source captured every case, which leaves model Mb nothing to fit.",
    "needs_three_sources": "Two sources cannot show how cases differ: this model needs three. Use chapman or average.",
    "no_model": "No model has an estimate, not even that of independent sources. Merge small sources.",
    "too_few_occasions": (
        "The method jolly-seber needs at least three occasions with cases, and there are {occasions}. If nobody "
        "entered or left between two, use chapman."
    ),
    "empty_occasion": "Nobody was captured at this occasion.",
    "outer_occasion.first": "The first occasion has no earlier one, so its chance of capture is unknown.",
    "outer_occasion.last": "The last occasion has no later one, so having left cannot be told from being missed.",
    "too_few_recaptures": "Too few cases were captured again to limit the total. Join occasions or strata.",
    "nobody_seen_twice": (
        "Nobody was seen exactly twice, so nothing shows how many were never seen. Use a longer period or a wider "
        "stratum, or find a second source."
    ),
    "nobody_seen_twice.with_a_value": (
        "In some group by {attribute} nobody was seen twice, so nothing limits the number missed in it. Join rare "
        "values, or adjust for fewer attributes."
    ),
}
