"""A stepwise search among hierarchical models, where they are too many to list."""

from estimation.loglinear.hierarchy import addable, removable
from estimation.loglinear.scoring import Candidate, Choice, Outcome, fit_candidates, lowest
from estimation.loglinear.screening import MAX_TERMS, is_screened, shortlist
from estimation.loglinear.terms import Term, by_name, interactions
from estimation.options import Criterion
from estimation.progress import with_progress
from estimation.result import Caveat
from estimation.table import CaptureTable

MAX_STEPS = 200
MAX_FITTED_CELLS = 2**23
"""Models times patterns, which bounds the time: 256 models of 15 sources."""


def choose(table: CaptureTable, criterion: Criterion, max_order: int) -> Choice | None:
    """Descend from independence, and from all pairs too unless the sources are many, and keep the better end."""
    search = _Search(table, criterion, max_order)
    starts = [()] if is_screened(table) else [(), tuple(interactions(len(table.sources), min(max_order, 2)))]
    ends = [model for start in starts if (model := search.descend(start).model)]
    if not ends:
        return None
    best = lowest(ends, criterion)
    limit = Caveat.of(
        "search_limited.capped"
        if search.is_full(best.terms)
        else "search_limited.screened"
        if is_screened(table)
        else "search_limited",
        sources=len(table.sources),
        models=len(search.fitted),
        most_terms=MAX_TERMS,
    )
    return Choice(best, len(search.fitted), limit if max_order > 1 else None)


class _Search:
    def __init__(self, table: CaptureTable, criterion: Criterion, max_order: int) -> None:
        self.table, self.criterion, self.max_order = table, criterion, max_order
        self.fitted: set[frozenset[Term]] = set()
        (self.independence,) = self._fit([Candidate(table, ())])

    def is_full(self, terms: tuple[Term, ...]) -> bool:
        return is_screened(self.table) and len(terms) >= MAX_TERMS

    def descend(self, start: tuple[Term, ...]) -> Outcome:
        """Move to the best neighbour until none is better."""
        (current,) = self._fit([Candidate(self.table, start)])
        for _ in with_progress(range(MAX_STEPS), "Stepwise search"):
            if current.model is None or self.is_full(current.model.terms):
                break
            terms = current.model.terms
            better = self._best(current, self._additions(terms, current.coefficients))
            # With many sources each fit is dear, so removals wait until no addition helps.
            if better is current or not is_screened(self.table):
                better = self._best(better, self._removals(terms))
            if better is current or len(self.fitted) * len(self.table.counts) > MAX_FITTED_CELLS:
                return better
            current = better
        return current

    def _additions(self, terms: tuple[Term, ...], coefficients: tuple[float, ...]) -> list[Candidate]:
        possible = by_name(addable(terms, len(self.table.sources), self.max_order), self.table.sources)
        additions = shortlist(self.table, terms, coefficients, possible)
        return [Candidate(self.table, (*terms, term), coefficients) for term in additions]

    def _removals(self, terms: tuple[Term, ...]) -> list[Candidate]:
        return [
            Candidate(self.table, tuple(term for term in terms if term != removed), self.independence.coefficients)
            for removed in by_name(removable(terms), self.table.sources)
        ]

    def _best(self, current: Outcome, candidates: list[Candidate]) -> Outcome:
        """The candidate with the lowest score, or `current` if none beats it."""
        outcomes = {outcome.model: outcome for outcome in [current, *self._fit(candidates)] if outcome.model}
        return outcomes[lowest(list(outcomes), self.criterion)]

    def _fit(self, candidates: list[Candidate]) -> list[Outcome]:
        self.fitted.update(frozenset(candidate.terms) for candidate in candidates)
        return fit_candidates(candidates)
