"""Dropping the sources that captured nothing, and merging those that captured little."""

from dataclasses import dataclass

import numpy as np

from estimation.coded import Coded
from estimation.loglinear.terms import parse_terms, term_name
from estimation.result import Caveat
from estimation.table import CaptureTable


@dataclass(frozen=True)
class Merging:
    """Which of a table's sources make up each source that is modelled."""

    original: CaptureTable
    groups: tuple[tuple[int, ...], ...]
    min_source: int

    @classmethod
    def of(cls, table: CaptureTable, min_source: int) -> "Merging":
        """Merge the smallest source with the next smallest until none has fewer than `min_source` cases."""
        counts = np.asarray(table.counts)

        def size(group: tuple[int, ...]) -> int:
            return int(counts[table.patterns[:, group].any(axis=1)].sum())

        groups: list[tuple[int, ...]] = [(source,) for source, captures in enumerate(table.captures) if captures]
        while len(groups) > 1:
            # Names break ties, so that the order of the columns does not matter.
            groups.sort(key=lambda group: (size(group), sorted(table.sources[source] for source in group)))
            if size(groups[0]) >= min_source:
                break
            groups[:2] = [tuple(sorted(groups[0] + groups[1]))]
        return cls(table, tuple(sorted(groups)), min_source)

    def table(self) -> CaptureTable:
        unchanged = len(self.groups) == len(self.original.sources)
        return self.original if unchanged else self.original.grouped(self.groups)

    def terms(self, names: tuple[str, ...]) -> tuple[str, ...]:
        """The user's terms in the merged sources' names, without those that have lost their meaning."""
        place = {source: position for position, group in enumerate(self.groups) for source in group}
        kept = [term for term in parse_terms(names, self.original.sources) if set(term) <= set(place)]
        merged = [tuple(sorted({place[source] for source in term})) for term in kept]
        return tuple(term_name(term, self.table().sources) for term in merged if len(term) > 1)

    def warnings(self) -> tuple[Caveat, ...]:
        names, captures = self.original.sources, self.original.captures
        warnings = [dropped(name) for name, count in zip(names, captures, strict=True) if count == 0 and self.groups]
        for group in self.groups:
            if len(group) > 1:
                parts = [Coded.of("source_and_count", source=names[one], count=captures[one]) for one in group]
                warnings.append(Caveat.of("sources_merged", sources=parts, min_source=self.min_source))
        return tuple(warnings)


def dropped(source: str) -> Caveat:
    return Caveat.of("source_dropped", source=source)
