"""What each method's model is. These end without a full stop."""

SENTENCES: dict[str, str | tuple[str, str]] = {
    "average": (
        "An average over log-linear models. Those in which some cases are easier to find than others have "
        "{differing:.0%} of the weight. No strong dependence between particular sources has most of the weight"
    ),
    "average.strong": (
        "An average over log-linear models. Those in which some cases are easier to find than others have "
        "{differing:.0%} of the weight. Strong dependence has most of the weight for {terms}"
    ),
    "average.many_strong": (
        "An average over log-linear models. Those in which some cases are easier to find than others have "
        "{differing:.0%} of the weight. Strong dependence has most of the weight for {terms} and {more} more"
    ),
    "term.positive": "{term} (positive, {weight:.0%})",
    "term.negative": "{term} (negative, {weight:.0%})",
    "average.two_sources": (
        "Chapman's estimate from two sources at an odds ratio of {odds_ratio:g}, with an interval that holds for odds "
        "ratios from {lowest:g} to {highest:g}"
    ),
    "bayes": "The posterior median over all {graphs} decomposable graphs (Madigan and York)",
    "latent_class": "The posterior median of a Dirichlet-process mixture of up to {classes} classes (Manrique-Vallier)",
    "chapman": "Chapman's estimate from {first} against {second}",
    "petersen": "Petersen's estimate from {first} against {second}",
    "sample_coverage.independent": "Chao and Tsay's sample-coverage estimator for independent sources",
    "sample_coverage.high": "Chao and Tsay's sample-coverage estimator for dependent sources and high coverage",
    "sample_coverage.low": (
        "Chao and Tsay's sample-coverage estimator for dependent sources and low coverage (one step)"
    ),
    "fixed.terms": "The log-linear model with the terms given",
    "m0": "Model M0: independent sources that are all equally good",
    "mb": "Model Mb: a first capture changes the chance of later ones",
    "mth_chao": "Chao's model Mth: a lower bound when cases differ in how easily they are found",
    "mth_darroch": "Darroch's model Mth: sources differ, and cases differ in how easily they are found",
    "fixed": "The log-linear model of independent sources",
    "best.all": "The log-linear model with the lowest {criterion} of all hierarchical models",
    "best.all_up_to": (
        "The log-linear model with the lowest {criterion} of all hierarchical models with terms of up to {max_order} "
        "sources"
    ),
    "best.all_independent": (
        "The log-linear model with the lowest {criterion} of all hierarchical models without interactions"
    ),
    "best.stepwise": (
        "The log-linear model with the lowest {criterion} that a stepwise search found among hierarchical models"
    ),
    "best.stepwise_up_to": (
        "The log-linear model with the lowest {criterion} that a stepwise search found among hierarchical models with "
        "terms of up to {max_order} sources"
    ),
    "best.stepwise_independent": (
        "The log-linear model with the lowest {criterion} that a stepwise search found among hierarchical models "
        "without interactions"
    ),
    "eurocat": "The log-linear model with the lowest {criterion} on EUROCAT's forward path",
    "jolly_seber": "The Jolly–Seber model, with survival held to 1 or less and entries to 0 or more",
    "chao": "Chao's lower bound, from the cases seen once and twice",
    "zelterman": "Zelterman's estimate, from the cases seen once and twice",
    "truncated_poisson": "The zero-truncated Poisson model, in which all cases are seen at one rate",
    "truncated_poisson.adjusted": "The zero-truncated Poisson model, with a rate that depends on {attributes:and}",
}
