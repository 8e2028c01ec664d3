"""The settings of `register.yaml`: one module for each group of keys."""

from register.settings.load import load_settings
from register.settings.model import Settings

__all__ = ["Settings", "load_settings"]
