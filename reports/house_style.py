"""What a register sets about its reports: its own templates, logo and contact, and the size of a small count."""

import hashlib
from base64 import b64encode
from dataclasses import astuple, dataclass
from pathlib import Path

from estimation.errors import InputError
from register.settings import Settings
from reports.pdf import load_weasyprint
from reports.rendering import Overrides, override_problems

# The logo is copied into every page, and a large register has a thousand of them.
MAX_LOGO_BYTES = 500_000
TEMPLATE_SUFFIXES = (".html", ".css", ".txt")
IMAGE_SIGNATURES = {b"\x89PNG\r\n\x1a\n": "image/png", b"\xff\xd8\xff": "image/jpeg", b"GIF8": "image/gif"}


@dataclass(frozen=True)
class HouseStyle:
    """It holds content and no paths, so a worker on another machine renders the same pages."""

    templates: Overrides = ()
    logo: str | None = None
    """A `data:` address."""
    contact: str | None = None
    small_count: int = 5
    pdf: bool = False

    @property
    def digest(self) -> str:
        return hashlib.sha256(ascii(astuple(self)).encode()).hexdigest()


def load_house_style(settings: Settings) -> HouseStyle:
    """Read the files that `report` names, and refuse with every problem found in them."""
    report, problems = settings.report, []
    templates: Overrides = ()
    logo = None
    try:
        templates = _read_templates(settings.path(report.templates)) if report.templates else ()
    except InputError as error:
        problems += [f"`report.templates`: {problem}" for problem in error.problems]
    try:
        logo = _read_logo(settings.path(report.logo)) if report.logo else None
    except InputError as error:
        problems.append(f"`report.logo`: {error}")
    try:
        if report.pdf:
            load_weasyprint()
    except InputError as error:
        problems.append(f"`report.pdf`: {error}")
    if problems:
        raise InputError(*(f"{settings.file.name}: {problem}" for problem in problems))
    return HouseStyle(templates, logo, report.contact, report.small_count, report.pdf)


def _read_templates(folder: Path) -> Overrides:
    if not folder.is_dir():
        raise InputError(f"there is no folder {folder}. Give its path from the settings file, or leave the key out.")
    templates, problems = [], []
    for file in sorted(folder.rglob("*")):
        name = file.relative_to(folder)
        if file.suffix not in TEMPLATE_SUFFIXES or any(part.startswith(".") for part in name.parts):
            continue
        try:
            templates.append((name.as_posix(), file.read_text(encoding="utf-8-sig")))
        except UnicodeDecodeError:
            problems.append(f"{name} is not UTF-8 text. Save it as UTF-8.")
        except OSError as error:
            problems.append(f"{name} cannot be read ({error.strerror}). Check its permissions.")
    if problems := problems + override_problems(tuple(templates)):
        raise InputError(*problems)
    return tuple(templates)


def _read_logo(file: Path) -> str:
    try:
        with file.open("rb") as stream:
            content = stream.read(MAX_LOGO_BYTES + 1)
    except OSError as error:
        raise InputError(f"{file} cannot be read ({error.strerror}). Give its path from the settings file.") from None
    if len(content) > MAX_LOGO_BYTES:
        raise InputError(f"{file} is over {MAX_LOGO_BYTES // 1000} kB, and every page holds a copy. Use a smaller one.")
    kinds = [kind for signature, kind in IMAGE_SIGNATURES.items() if content.startswith(signature)]
    if not kinds and b"<svg" not in content:
        raise InputError(f"{file} is not a PNG, JPEG, GIF or SVG image. Save it as one of these.")
    return f"data:{kinds[0] if kinds else 'image/svg+xml'};base64,{b64encode(content).decode()}"
