"""The technical end of the register's report: each model, and what to beware of."""

from collections.abc import Sequence
from dataclasses import dataclass

from estimation.result import Estimate
from register.results import Results
from register.units.result import StructuralZero, UnitModel
from reports.parts import Cell, Row, Table, count_cell
from reports.wording import listed, number, stratum_name


@dataclass(frozen=True)
class Method:
    name: str
    description: str
    models: Table
    caveats: Sequence[str]
    unit_model: Sequence[str]


def method_of(results: Results) -> Method:
    whole = results.estimates[0]
    rows = [_row(stratum_name(estimate.stratum), estimate) for estimate in results.estimates]
    if results.eurocat:
        rows.insert(1, _row("Whole register, by the EUROCAT procedure", results.eurocat))
    return Method(
        name=results.method,
        description=whole.model.description if whole.model else "",
        models=Table("The model of each estimate", ("Stratum", "Modelled", "Deviance", "Degrees of freedom"), rows),
        caveats=_caveats(results.estimates[1:]),
        unit_model=_unit_model(results.unit_model) if results.unit_model else [],
    )


def _row(name: str, estimate: Estimate) -> Row:
    model = estimate.model
    if model is None:
        return Row(name, [count_cell(estimate.modelled)], "No model")
    notes = [f"Sources: {', '.join(estimate.sources)}"] if estimate.sources else []
    notes += [f"Terms: {', '.join(model.terms)}"] if model.terms else []
    return Row(
        name, [count_cell(estimate.modelled), Cell(number(model.deviance, 1)), count_cell(model.df)], notes=notes
    )


def _caveats(strata: Sequence[Estimate]) -> list[str]:
    """Each once, after the strata that it concerns."""
    where: dict[str, list[str]] = {}
    for estimate in strata:
        for warning in estimate.warnings:
            where.setdefault(warning.message, []).append(stratum_name(estimate.stratum))
    return [
        f"In {'every stratum' if len(names) == len(strata) > 1 else '; '.join(names)}. {message}"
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
        f"By the {zero.origin}, {zero.source} cannot know cases whose {zero.attribute} is "
        f"{listed(zero.values, 'or')}. No unit is blamed for those."
    )
