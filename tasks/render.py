"""Step 6: render the reports, from the results alone."""

from collections.abc import Sequence

from register.results import Results
from reports.look import Look
from reports.pages import register_pages, unit_pages
from tasks.step import step


@step
def render(results: Results, look: Look) -> dict[str, bytes]:
    return register_pages(results, look)


@step
def render_units(results: Results, look: Look, positions: Sequence[int]) -> dict[str, bytes]:
    return unit_pages(results, look, positions)
