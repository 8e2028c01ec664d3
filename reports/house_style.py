"""What a register sets about its reports: its templates, logo, contact and languages, and what a small count is."""

import hashlib
from base64 import b64encode
from dataclasses import dataclass, replace
from pathlib import Path

from estimation.errors import InputError
from register.settings import Settings
from register.text import code_key
from reports.language import Language
from reports.pdf import load_weasyprint
from reports.rendering import Overrides, override_problems
from reports.translations import Translations, load_language, read_translations, tag_of, untranslated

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
    language: str = "en"
    unit_languages: tuple[tuple[str, str], ...] = ()
    """By the `code_key` of each name and alias."""
    translations: Translations = ()
    date_name: str | None = None

    @property
    def digest(self) -> str:
        """Without translations it is what stored runs have. The settings' own hashes cover the other fields."""
        content = (self.templates, self.logo, self.contact, self.small_count, self.pdf, *self.translations)
        return hashlib.sha256(ascii(content).encode()).hexdigest()

    def language_of(self, unit: str) -> Language:
        return load_language(dict(self.unit_languages).get(code_key(unit), self.language), self.translations)

    @property
    def warnings(self) -> list[str]:
        tags = sorted({self.language, *dict(self.unit_languages).values()} & dict(self.translations).keys())
        return [
            f"{tag}.po has no translation for {count:,} of the messages, which will appear in English"
            for tag in tags
            if (count := untranslated(load_language(tag, self.translations)))
        ]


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
    house_style = HouseStyle(templates, logo, report.contact, report.small_count, report.pdf)
    try:
        house_style = _with_languages(house_style, settings)
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(*(f"{settings.file.name}: {problem}" for problem in problems))
    return replace(house_style, date_name=report.date_name or settings.columns.date)


def _with_languages(house_style: HouseStyle, settings: Settings) -> HouseStyle:
    report, problems = settings.report, []
    try:
        translations = read_translations(settings.path(report.translations)) if report.translations else ()
    except InputError as error:
        raise InputError(*(f"`report.translations`: {problem}" for problem in error.problems)) from None
    asked = {f"the `language` of the unit {unit.name}": unit.language for unit in settings.units if unit.language}
    for where, name in ({"`report.language`": report.language} | asked).items():
        try:
            load_language(tag_of(name), translations)
        except InputError as error:
            problems.append(f"{where}: {error}")
    if problems:
        raise InputError(*problems)
    of_units = tuple((key, tag_of(unit.language)) for key, unit in settings.units_by_name.items() if unit.language)
    return replace(house_style, language=tag_of(report.language), unit_languages=of_units, translations=translations)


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
