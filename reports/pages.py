"""Every file that a run publishes for people to read, by its path in the run's folder."""

from collections.abc import Sequence

from register.quality import QualityResult
from register.results import Results
from register.runs import Run
from reports.disclosure.unit import control
from reports.frame import Frame, bare_frame, run_frame
from reports.front_page import front_page_of
from reports.look import Look
from reports.pdf import pdf_of
from reports.quality_page import quality_page
from reports.register_report.page import register_page
from reports.rendering import render
from reports.spreadsheet import estimates_csv
from reports.unit_report.page import backdrop_of, unit_page


def register_pages(results: Results, look: Look) -> dict[str, bytes]:
    frame = run_frame(results, look)
    return {
        **_report("index.html", "register.html", look, frame, register_page(results)),
        "quality.html": _html("quality.html", look, frame, quality_page(results.quality)),
        "estimates.csv": estimates_csv(results),
    }


def unit_pages(results: Results, look: Look, positions: Sequence[int]) -> dict[str, bytes]:
    """The reports of the units at these `positions` in `results.units`. What they share is drawn once a call."""
    frame, backdrop = run_frame(results, look), backdrop_of(results, look.small_count)
    files: dict[str, bytes] = {}
    for unit in (results.units[position] for position in positions):
        files |= _report(unit.report, "unit.html", look, frame, unit_page(control(unit, look.small_count), backdrop))
    return files


def blocked_page(quality: QualityResult, register_name: str, simulated: bool, look: Look) -> bytes:
    return _html("quality.html", look, bare_frame(register_name, simulated, look), quality_page(quality))


def front_page(register_name: str, simulated: bool, runs: Sequence[Run], look: Look | None = None) -> bytes:
    """`runs` come oldest first."""
    look = look or Look()
    return _html("front.html", look, *front_page_of(register_name, simulated, runs, look))


def _html(template: str, look: Look, frame: Frame, page: object) -> bytes:
    return render(template, look.templates, frame=frame, page=page).encode()


def _report(path: str, template: str, look: Look, frame: Frame, page: object) -> dict[str, bytes]:
    html = _html(template, look, frame, page)
    return {path: html, path.removesuffix(".html") + ".pdf": pdf_of(html.decode())} if look.pdf else {path: html}
