"""The technical end of the register's report: each model, and what to beware of."""

from collections.abc import Sequence
from dataclasses import dataclass

from estimation.merging import dropped
from estimation.result import Estimate
from reports.borrowing import borrows
from reports.sentences import sentence
from reports.wording import counted, listed, number, stratum_name
from results.result import Results
from results.units.result import StructuralZero, UnitModel


@dataclass(frozen=True)
class Method:
    name: str
    description: str
    models: Sequence[str]
    caveats: Sequence[str]
    unit_model: Sequence[str]


def method_of(results: Results) -> Method:
    whole = results.estimates[0]
    named = [(stratum_name(estimate.stratum), estimate) for estimate in results.estimates]
    if results.eurocat:
        named.insert(1, ("Whole register, by the EUROCAT procedure", results.eurocat))
    primary = tuple(source.source for source in results.sources if source.primary)
    description = whole.model.description if whole.model else ""
    return Method(
        name=results.method,
        description=description and description.removesuffix(".") + ".",
        models=[f"{name}. {_model(estimate, primary)}" for name, estimate in named],
        caveats=_caveats(results.estimates[1:], results.unit_model.structural_zeros if results.unit_model else ()),
        unit_model=_unit_model(results.unit_model) if results.unit_model else [],
    )


def _model(estimate: Estimate, primary: Sequence[str]) -> str:
    model = estimate.model
    if model is None:
        return "No model."
    sources = "" if estimate.sources in ((), primary) else f", from {listed(estimate.sources)}"
    sentences = [f"{counted(estimate.modelled, 'case')} modelled{sources}."]
    if model.terms:
        # An average has no deviance, and its terms are those of no one model.
        kind = "Terms for dependence" if model.deviance is not None else "Terms that most of the averaged models favour"
        sentences.append(f"{kind}: {', '.join(model.terms)}.")
    if model.deviance is not None and model.df is not None:
        sentences.append(f"Deviance {number(model.deviance, 1)} on {counted(model.df, 'degree')} of freedom.")
    return " ".join(sentences)


def _caveats(strata: Sequence[Estimate], zeros: Sequence[StructuralZero]) -> list[str]:
    """Each once, with the strata that it concerns."""
    where: dict[str, list[str]] = {}
    for estimate in strata:
        unable = [zero.source for zero in zeros if estimate.stratum.get(zero.attribute) in zero.values]
        # Matched by their words, since the warnings of older runs have no values.
        expected = {
            sentence(dropped(source)): f"The source {source} cannot know these cases, so it is left out of the model."
            for source in unable
        }
        # A borrowed figure does not rest on the stratum's own model, of which the warnings speak.
        for warning in () if borrows(estimate) else estimate.warnings:
            where.setdefault(expected.get(warning.message, warning.message), []).append(stratum_name(estimate.stratum))
    return [
        f"{message} ({'Every stratum' if len(names) == len(strata) > 1 else '; '.join(names)})"
        for message, names in where.items()
    ]


def _unit_model(model: UnitModel) -> list[str]:
    sentences = [_zero(zero) for zero in model.structural_zeros]
    if model.shrinkage:
        sentences.append(
            "Each unit’s figure is drawn towards the register’s, by as much as the data suggest. In log odds of "
            f"capture, units differ with a standard deviation of {number(model.shrinkage.unit, 2)}, "
            f"and the sources within a unit with one of {number(model.shrinkage.unit_by_source, 2)}."
        )
    if model.funnel and model.funnel.overdispersion:
        sentences.append(
            f"The funnel’s limits are widened for overdispersion, by {number(model.funnel.overdispersion, 2)} "
            "in log odds."
        )
    return [*sentences, *(warning.message for warning in model.warnings), *filter(None, [model.reason])]


def _zero(zero: StructuralZero) -> str:
    return (
        f"Going by the {zero.origin}, the source {zero.source} cannot know cases whose {zero.attribute} is "
        f"{listed(zero.values, 'or')}. No unit is blamed for those."
    )
