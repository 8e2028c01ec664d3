"""Every file that a run publishes for people to read, by its path in the run's folder."""

from collections.abc import Sequence
from dataclasses import replace

from register.quality import QualityResult
from reports.disclosure.unit import control
from reports.front_page import front_page_of
from reports.house_style import HouseStyle
from reports.language import speaking
from reports.masthead import Frame, bare_frame, run_frame
from reports.pdf import pdf_of
from reports.quality_page import quality_page
from reports.register_report.page import register_page
from reports.rendering import render
from reports.spreadsheet import estimates_csv
from reports.unit_report.notes import in_full
from reports.unit_report.page import RegisterFigures, backdrop_of, unit_page
from results.result import Results
from runs.stored import Run


def register_pages(results: Results, house_style: HouseStyle) -> dict[str, bytes]:
    frame = run_frame(results, house_style)
    return {
        **_report("index.html", "register.html", house_style, frame, register_page(results)),
        "quality.html": _html("quality.html", house_style, frame, quality_page(results.quality)),
        "estimates.csv": estimates_csv(results),
    }


def unit_pages(results: Results, house_style: HouseStyle, positions: Sequence[int]) -> dict[str, bytes]:
    """The reports of the units at these `positions` in `results.units`. What they share is drawn once a call."""
    threshold = house_style.small_count
    shared: dict[str, tuple[Frame, RegisterFigures]] = {}
    files: dict[str, bytes] = {}
    for unit in (results.units[position] for position in positions):
        language = house_style.language_of(unit.unit)
        with speaking(language):
            if language.tag not in shared:
                warnings = tuple(in_full(warning, warning.message) for warning in results.warnings)
                frame = replace(run_frame(results, house_style), warnings=warnings)
                shared[language.tag] = frame, backdrop_of(results, threshold)
            frame, register_figures = shared[language.tag]
            page = unit_page(unit, control(unit, threshold), results, register_figures)
            files |= _report(unit.report, "unit.html", house_style, frame, page)
    return files


def blocked_page(quality: QualityResult, register_name: str, simulated: bool, house_style: HouseStyle) -> bytes:
    return _html("quality.html", house_style, bare_frame(register_name, simulated, house_style), quality_page(quality))


def front_page(
    register_name: str, simulated: bool, runs: Sequence[Run], house_style: HouseStyle | None = None
) -> bytes:
    """`runs` come oldest first."""
    house_style = house_style or HouseStyle()
    return _html("front.html", house_style, *front_page_of(register_name, simulated, runs, house_style))


def _html(template: str, house_style: HouseStyle, frame: Frame, page: object) -> bytes:
    return render(template, house_style.templates, frame=frame, page=page).encode()


def _report(path: str, template: str, house_style: HouseStyle, frame: Frame, page: object) -> dict[str, bytes]:
    html = _html(template, house_style, frame, page)
    return {path: html, path.removesuffix(".html") + ".pdf": pdf_of(html.decode())} if house_style.pdf else {path: html}
