"""Putting pages into the output folder, and keeping its front page in step."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from register.atomic import replace_file
from register.quality import QualityResult
from register.settings import Settings
from reports.house_style import HouseStyle
from reports.pages import blocked_page, front_page
from results.result import Results
from runs.manifest import Manifest
from runs.publishing import unchanged_run, write_run, writing_to
from runs.stored import Run, list_runs

_BLOCKED = Path("blocked", "quality.html")


def publish_run(
    results: Results,
    manifest: Manifest,
    pages: Mapping[str, bytes],
    settings: Settings,
    house_style: HouseStyle,
    force: bool,
) -> Run:
    output = settings.path(settings.output)
    with writing_to(output):
        # Another audit of the same input may have finished first.
        twin = None if force else unchanged_run(output, manifest.period, manifest)
        run = twin or write_run(output, results, manifest, pages)
        _lead_to_newest(output, settings, house_style)
    return run


def confirm_run(settings: Settings, house_style: HouseStyle) -> None:
    """For an audit that found its run already there: the one that wrote it may have died before the front page."""
    output = settings.path(settings.output)
    with writing_to(output):
        _lead_to_newest(output, settings, house_style)


def publish_blocked(quality: QualityResult, settings: Settings, house_style: HouseStyle) -> Path:
    """The quality report of an audit that was stopped. It stays until an audit passes."""
    output = settings.path(settings.output)
    with writing_to(output):
        replace_file(output / _BLOCKED, blocked_page(quality, settings.name, settings.simulated, house_style))
    return output / _BLOCKED


def _lead_to_newest(output: Path, settings: Settings, house_style: HouseStyle) -> None:
    file, page = output / "index.html", front_page(settings.name, settings.simulated, list_runs(output), house_style)
    if not file.exists() or file.read_bytes() != page:
        replace_file(file, page)
    with suppress(OSError):
        (output / _BLOCKED).unlink()
        (output / _BLOCKED).parent.rmdir()
