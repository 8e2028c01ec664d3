"""The forward path of the EUROCAT report (2006), Table A3.

From independence, each step adds the term whose Wald |z| is largest when it is added. The models need not be
hierarchical. A term that would leave the model without an estimate is passed over.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice

from estimation.loglinear.scoring import Candidate, Outcome, ScoredModel, fit_candidates
from estimation.loglinear.screening import MAX_TERMS, is_screened, shortlist
from estimation.loglinear.terms import Term, by_name, interactions
from estimation.progress import with_progress
from estimation.table import CaptureTable

MAX_ORDER = 3
NOISE = 0.01
"""An infinite coefficient has a z of zero, but a fit that stops short of infinity leaves up to this much."""


@dataclass
class Path:
    """A path as far as it has been walked. It is empty if even independence has no estimate."""

    table: CaptureTable
    models: list[ScoredModel]
    coefficients: tuple[float, ...]
    remaining: list[Term]

    def next_candidates(self) -> list[Candidate]:
        terms = self.models[-1].terms
        additions = shortlist(self.table, terms, self.coefficients, self.remaining)
        return [Candidate(self.table, (*terms, term), self.coefficients) for term in additions]

    def step(self, candidates: Sequence[Candidate], outcomes: Sequence[Outcome]) -> None:
        # More terms cannot restore an estimate, so those that lose it are not tried again.
        spent = {tried.terms[-1] for tried, outcome in zip(candidates, outcomes, strict=True) if not outcome.model}
        sizes = [abs(outcome.last_z) * (abs(outcome.last_z) > NOISE) if outcome.model else -1 for outcome in outcomes]
        largest = max(sizes)
        chosen = next(outcome for outcome, size in zip(outcomes, sizes, strict=True) if size >= largest - 1e-4)
        if chosen.model:
            self.models.append(chosen.model)
            self.coefficients = chosen.coefficients
            spent.add(chosen.model.terms[-1])
        self.remaining = [term for term in self.remaining if term not in spent]


def forward_paths(tables: Sequence[CaptureTable], max_order: int = MAX_ORDER) -> list[list[ScoredModel]]:
    """The whole path of each table, independence first. The tables must have the same number of sources."""
    return [path.models for path in walk(tables, max_order, lambda _: True)]


def walk(tables: Sequence[CaptureTable], max_order: int, goes_on: Callable[[Path], bool]) -> list[Path]:
    """Walk all the tables' paths in step, so that each step is one batch of fits."""
    if not tables:
        return []
    terms = interactions(len(tables[0].sources), max_order)
    paths = [
        Path(table, [start.model] if start.model else [], start.coefficients, by_name(terms, table.sources))
        for table, start in zip(tables, fit_candidates([Candidate(table, ()) for table in tables]), strict=True)
    ]
    walking = paths
    for _ in with_progress(range(MAX_TERMS if is_screened(tables[0]) else len(terms)), "Forward selection"):
        walking = [path for path in walking if path.models and path.remaining and goes_on(path)]
        if not walking:
            break
        candidates = [path.next_candidates() for path in walking]
        outcomes = iter(fit_candidates([candidate for own in candidates for candidate in own], test_last=True))
        for path, own in zip(walking, candidates, strict=True):
            path.step(own, list(islice(outcomes, len(own))))
    return paths
