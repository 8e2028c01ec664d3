"""Reading `register.yaml`."""

from pathlib import Path

import yaml
from pydantic import ValidationError

from estimation.errors import InputError
from register.settings.model import Settings


def load_settings(file: Path | str, extract: Path | str | None = None, output: Path | str | None = None) -> Settings:
    """Read and check the settings. `extract` and `output` override the file's, relative to the working folder."""
    file = Path(file).absolute()
    try:
        given = yaml.safe_load(file.read_bytes())
        overrides = {"extract": extract, "output": output}
        given |= {key: str(Path(path).absolute()) for key, path in overrides.items() if path}
        settings = Settings.model_validate(given)
    except (OSError, yaml.YAMLError, ValidationError) as error:
        raise InputError(f"{file}: {error}") from None
    settings._file = file
    return settings
