"""What the sensitivity analysis left out, and why a row of it has no figure."""

SENTENCES: dict[str, str | tuple[str, str]] = {
    "sensitivity": "There is no estimate to test. {reason}",
    "rank_correlation.few_strata": (
        "Completeness is not ranked against the share of cases seen more than once: it needs estimates for at least "
        "{fewest} strata."
    ),
    "rank_correlation.constant": (
        "Completeness is not ranked against the share of cases seen more than once: one of the two is the same in "
        "every stratum."
    ),
    "methods.unsuited": "These methods are not compared, as they do not suit {sources} sources: {methods}.",
    "methods.slow": (
        "These methods are too slow to run in every audit: {methods}. `ascertain estimate --sensitivity` runs them."
    ),
    "inside.two_sources": (
        "Two sources cannot be checked against each other: that takes a third, whose cases are the truth."
    ),
    "inside.terms_given": (
        "The check inside each source does not repeat the method {method}: its terms name every source."
    ),
    "inside.slow_method": "The check inside each source does not repeat the method {method}: it would take too long.",
    "inside.many_strata": (
        "The check inside each source leaves out the last {skipped:,} of {strata:,} strata: it would take too long."
    ),
    "few_in_common": "The other sources have too few of these cases in common.",
    "ways_drawn": "{drawn:,} of the {ways:,} ways to form {groups} groups",
    "groupings.two_sources": "Groupings are not compared: {sources} sources in the model cannot be pooled further.",
    "groupings.sampled": (
        "There are too many groupings to try all, so these were drawn at random: {sampled:semicolons}."
    ),
    "groupings.many_groups": "Groupings into more than {most} groups were not tried: they take too long.",
    "too_sparse": "The counts are too sparse for this model: its estimate does not exist or is not unique.",
    "models.only_one": "Models are not compared: with {sources} sources in the model there is only one model.",
    "models.slow": (
        "Models are not compared: with {sources} sources in the model it is too slow; group them into {most} or fewer."
    ),
    "models.cut_short": (
        "With {sources} sources the forward path stops {steps} steps after its lowest AIC, and the model with every "
        "three-source term is not fitted: the rest would take too long."
    ),
    "none_in_common": "The two have no case in common.",
}
