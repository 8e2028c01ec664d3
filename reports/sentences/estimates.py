"""Warnings about an estimate. Each gives the cause, the consequence and the remedy."""

SENTENCES: dict[str, str | tuple[str, str]] = {
    "total_below_found": (
        "The model gives a total of {total:,.0f}, but {found:,} cases have been found, so the total is set to that. "
        "The primary sources miss more than their overlaps suggest: do not read this as proof that the register is "
        "complete."
    ),
    "total_below_found.far": (
        "The model gives a total of {total:,.0f}, but {found:,} cases have been found. If they are real, the primary "
        "sources miss far more than their overlaps suggest, and the register is not shown to be complete."
    ),
    "imprecise.unbounded": (
        "The interval for the total has no upper limit, so the estimate itself says little. Quote the interval, or use "
        "a longer period or a wider stratum."
    ),
    "imprecise": (
        "The interval for the total spans more than a factor of {factor}, so the estimate itself says little. Quote "
        "the interval, or use a longer period or a wider stratum."
    ),
    "sources_merged": (
        "The sources {sources:and} are merged into one, since a source with fewer than {min_source:,} cases makes the "
        "estimate unstable."
    ),
    "source_and_count": "{source} ({count:,})",
    "source_dropped": (
        "The source {source} captured none of these cases, so it is left out of the model. If it should have, check "
        "that its notifications reach the register."
    ),
    "few_overlaps": (
        (
            "Only 1 case was captured by more than one source, so the estimate rests on very little and owes much to "
            "the assumptions. Treat it as rough, or use a longer period or a wider stratum."
        ),
        (
            "Only {count} cases were captured by more than one source, so the estimate rests on very little and owes "
            "much to the assumptions. Treat it as rough, or use a longer period or a wider stratum."
        ),
    ),
    "too_wide": (
        "The counts allow any completeness from {lowest:.0%} to {highest:.0%}, which is too wide to be of use. Do not "
        "quote the estimate alone. Another source would narrow it, and more cases may."
    ),
    "poor_fit.average": (
        "The sources overlap in ways that none of the averaged models explains, so even this interval may be too "
        "narrow. Check that no source is built from others, or estimate by stratum."
    ),
    "source_holds_others": "{source} has all or nearly all the cases of {others}.",
    "source_within_source": (
        "{findings:sentences} Either such a source is nearly complete, or cases are copied between sources, and then "
        "completeness may be far lower than estimated. If they are copied, treat those sources as one."
    ),
    "two_sources": (
        "With only two sources, their independence cannot be checked. The interval is widened to hold for odds ratios "
        "between them from {lowest:g} to {highest:g} (1 is independence). If one source passes cases to the other, "
        "completeness may be lower still. Add a third source, or set the assumption `two_source_odds_ratios`."
    ),
    "prior_decides": (
        "The graph in which all sources depend on each other has {share:.0%} of the posterior. Under it the counts say "
        "nothing about the total, so the figures reflect the prior, which favours few missed cases. Use a log-linear "
        "model or average."
    ),
    "prior_limit": (
        "The prior allows at most {most} missed cases for each one captured, and the interval presses against that "
        "limit. The counts do not rule out a larger total: do not rely on the upper limit, and compare the other "
        "methods."
    ),
    "not_converged": (
        "After {sweeps:,} sweeps the sampler's {chains} chains still differ (R-hat {r_hat:.2f}, where {converged} is "
        "agreement), so the figures are rough. See how much they move with another seed."
    ),
    "none_missed.two_sources": (
        "One source has every case of the other, so the estimate is that none were missed. The {interval} interval "
        "would have no width, so the goodness-of-fit one is given. Check that neither source copies the other."
    ),
    "sources_pooled": (
        "This method takes two sources and there are {sources}, so it sets {source}, which shares most cases with the "
        "others, against all of them together. Another split gives another figure: choose two sources yourself, or use "
        "a method that models them all."
    ),
    "few_overlaps.two_sources": (
        (
            "Only 1 case is in both sources. With fewer than {fewest} the estimate is biased and unstable: treat it as "
            "rough, or use a longer period."
        ),
        (
            "Only {count} cases are in both sources. With fewer than {fewest} the estimate is biased and unstable: "
            "treat it as rough, or use a longer period."
        ),
    ),
    "independence_assumed": (
        "The two sources are taken to be independent, which their counts cannot show. If a case known to one is more "
        "likely to be known to the other, as is usual, the total is too low and completeness too high; if less likely, "
        "the reverse. An odds ratio of 2 between them would double the number missed."
    ),
    "odds_ratio_assumed.positive": (
        "The odds ratio between the sources is taken to be {odds_ratio:g}, which their counts cannot show. If so, "
        "assuming independence makes the total too low and completeness too high."
    ),
    "odds_ratio_assumed.negative": (
        "The odds ratio between the sources is taken to be {odds_ratio:g}, which their counts cannot show. If so, "
        "assuming independence makes the total too high and completeness too low."
    ),
    "independence_assumed.sample_coverage": (
        "Two sources cannot show how they depend on each other, so they are taken to be independent. If a case known "
        "to one is more likely to be known to the other, the total is too low."
    ),
    "low_coverage": (
        "The sources overlap too little (sample coverage {coverage:.0%}) for a steady measure of their dependence, so "
        "the one-step estimator is given. Read it as a lower bound for the total if the sources tend to find the same "
        "cases, and as an upper bound if they tend to find different ones."
    ),
    "saturated": (
        "The model has as many parameters as there are counts to fit, so nothing is left to check it against, and the "
        "estimate rests wholly on its assumptions. Compare it with the other methods."
    ),
    "poor_fit.far": (
        "The model does not fit the counts (deviance {deviance:,.1f}, df {df:,}, p < 0.001), so the estimate may be "
        "biased and its interval too narrow. Allow more dependence between sources, or estimate by stratum."
    ),
    "poor_fit": (
        "The model does not fit the counts (deviance {deviance:,.1f}, df {df:,}, p = {p_value:.3f}), so the estimate "
        "may be biased and its interval too narrow. Allow more dependence between sources, or estimate by stratum."
    ),
    "order_matters": (
        "Model Mb takes the sources to act one after another in this order: {sources}. Another order gives another "
        "total. If they work side by side, as most do, use another method."
    ),
    "lower_bound": (
        "If cases differ in how easily they are found, this estimate is a lower bound for the total, so completeness "
        "may be less than it shows. Its interval is that of the bound."
    ),
    "no_overlap": (
        "No case was captured by all the sources of {terms:nor_of}. The model takes such an overlap to be impossible, "
        "and leaves its patterns out of the fit. Check that this is plausible."
    ),
    "empty_patterns": (
        "Some combinations of sources have no cases, and the model takes them to be impossible, as when one source "
        "copies from another. The estimate rests on the other patterns. Check that this is plausible."
    ),
    "none_missed": (
        "The source {source} captured every case that any source did, so the model finds none missed, and the interval "
        "is the profile one for independent sources. If that source copies from the others, this says nothing about "
        "completeness: check how it learns of cases."
    ),
    "search_limited.forward": (
        "With {sources} sources there are too many terms to try them all. Each step fitted only the most promising, "
        "and the path ended after {steps} steps, so a better model may exist. Group sources that work alike for a full "
        "search."
    ),
    "search_limited.capped": (
        "With {sources} sources there are too many models to fit them all. The search was stepwise: it added or "
        "removed one term at a time, trying only the most promising at each step, and fitted {models:,} models. It "
        "stopped at its limit of {most_terms} terms. A better model may exist. Group sources that work alike into five "
        "or fewer for a full search."
    ),
    "search_limited.screened": (
        "With {sources} sources there are too many models to fit them all. The search was stepwise: it added or "
        "removed one term at a time, trying only the most promising at each step, and fitted {models:,} models. A "
        "better model may exist. Group sources that work alike into five or fewer for a full search."
    ),
    "search_limited": (
        "With {sources} sources there are too many models to fit them all. The search was stepwise: it added or "
        "removed one term at a time, and fitted {models:,} models. A better model may exist. Group sources that work "
        "alike into five or fewer for a full search."
    ),
    "poor_fit.open": (
        "The model does not fit the counts (deviance {deviance:,.1f}, df {df:,}, p < 0.05), so the estimates may be "
        "biased and their intervals too narrow. It takes all cases to be alike in capture and survival: estimate by "
        "stratum."
    ),
    "few_recaptures": (
        "Fewer than {fewest} of this occasion's cases were captured before, or again, so its total is rough."
    ),
    "one_list": (
        "This rests on how often cases come back to one list. Repeat visits of one patient are seldom independent, "
        "and then the total is too low. A second source is worth more than any method for one list."
    ),
    "overdispersed": (
        "The numbers of times are more spread than Poisson's, so some cases are much easier to see than others. "
        "The total of truncated-poisson is then too low: adjust for attributes, or read chao as a lower bound."
    ),
    "one_inflated": (
        "More cases were seen just once than Poisson's counts would have. Either cases differ, or a first contact "
        "keeps some away, or repeats of one case were not recognised. The last two make the total too high, even "
        "that of chao: check how repeats are matched."
    ),
    "lower_bound.one_list": (
        "Chao's estimate is a lower bound for the total, so completeness may be less than it shows. Its interval is "
        "that of the bound."
    ),
}
