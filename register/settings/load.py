"""Reading `register.yaml`, and telling of every mistake in it at once."""

from pathlib import Path
from typing import Any

from pydantic import ValidationError

from estimation.errors import InputError
from register.settings.consistency import contradictions
from register.settings.document import MAX_BYTES, Document, Key, read_document
from register.settings.mistakes import mistake_of
from register.settings.model import Settings

_STAND_INS = {"name": "-", "extract": "-", "sources": []}
_MOST_SHOWN = 50


class SettingsError(InputError):
    """`wrong` holds the top-level keys with a mistake, and `rest` the settings that could be read."""

    wrong: set[str]
    rest: Settings


def load_settings(file: Path | str, extract: Path | str | None = None, output: Path | str | None = None) -> Settings:
    """Read and check the settings. `extract` and `output` override the file's, relative to the working folder."""
    name, file = str(file), Path(file).absolute()
    try:
        with file.open("rb") as stream:
            content = stream.read(MAX_BYTES + 1)
    except (FileNotFoundError, ValueError):
        raise InputError(f"{name}: there is no such file. `ascertain init EXTRACT` writes one.") from None
    except OSError as error:
        raise InputError(f"{name}: it cannot be read ({error.strerror}). Name the settings file.") from None
    document = read_document(content, name)
    # The lines of an extract can pass for keys, and must not be shown as unknown ones.
    if not isinstance(document.values, dict) or not set(document.values) & set(Settings.model_fields):
        raise InputError(
            f"{name}: these are not settings, which are lines such as `name: My register`. If this is an extract, "
            "`ascertain init` writes settings for it."
        )
    overrides = {"extract": extract, "output": output}
    document.values |= {key: str(Path(path).absolute()) for key, path in overrides.items() if path}
    return _checked(document, file, name)


def settings_from(given: dict[str, Any], file: Path) -> Settings:
    """Settings from plain values, as if `file` held them."""
    return _checked(Document(given), file.absolute(), None)


def _checked(document: Document, file: Path, name: str | None) -> Settings:
    given = document.values
    wrong: set[str] = set()
    try:
        settings = Settings.model_validate(given)
        mistakes = list(contradictions(settings))
    except ValidationError as error:
        errors = error.errors()
        # A list whose only item is wrong is also called too short.
        inner = {problem["loc"][:-1] for problem in errors}
        mistakes = [mistake_of(e, given) for e in errors if not (e["type"] == "too_short" and e["loc"] in inner)]
        wrong = {str(problem["loc"][0]) for problem in errors}
        settings = Settings.model_validate(
            _STAND_INS | {key: value for key, value in given.items() if key not in wrong}
        )
        mistakes += [mistake for mistake in contradictions(settings) if not wrong & {mistake.key[0], *mistake.needs}]
    settings._file = file
    problems = document.problems + [(_line(document, mistake.key), mistake.text) for mistake in mistakes]
    if problems:
        told = [_placed(name, line, text) for line, text in sorted(dict.fromkeys(problems), key=lambda p: p[0])]
        more = [f"... and {len(told) - _MOST_SHOWN:,} more."] if len(told) > _MOST_SHOWN else []
        failure = SettingsError(*told[:_MOST_SHOWN], *more)
        failure.wrong, failure.rest = wrong | {str(mistake.key[0]) for mistake in mistakes if mistake.key}, settings
        raise failure
    return settings


def _line(document: Document, key: Key) -> int:
    """Of the setting, or of the nearest group that holds it. 0 if the file has neither."""
    return next((document.lines[key[:end]] for end in range(len(key), 0, -1) if key[:end] in document.lines), 0)


def _placed(name: str | None, line: int, text: str) -> str:
    return text if name is None else f"{name}{f', line {line}' if line else ''}: {text}"
