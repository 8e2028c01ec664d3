"""Every file that a run publishes for people to read, by its path in the run's folder."""

from collections.abc import Sequence
from typing import Any

from register.quality import QualityResult
from register.results import Results
from reports.look import Look
from reports.rendering import render


def _page(look: Look, register: str, lines: list[str]) -> bytes:
    return render("page.html", look.templates, register=register, lines=lines).encode()


def register_pages(results: Results, look: Look) -> dict[str, bytes]:
    lines = [f"{estimate.stratum}: {estimate.completeness}" for estimate in results.estimates]
    return {
        "index.html": _page(look, results.register, lines),
        "quality.html": blocked_page(results.quality, results.register, results.simulated, look),
        "estimates.csv": "\n".join(lines).encode(),
    }


def unit_pages(results: Results, look: Look, positions: Sequence[int]) -> dict[str, bytes]:
    units = [results.units[position] for position in positions]
    return {unit.report: _page(look, results.register, [unit.unit]) for unit in units}


def blocked_page(quality: QualityResult, register_name: str, simulated: bool, look: Look) -> bytes:
    return _page(look, register_name, [check.message for check in quality.checks])


def front_page(register_name: str, simulated: bool, runs: Sequence[Any]) -> bytes:
    return _page(Look(), register_name, [run.name for run in runs])
