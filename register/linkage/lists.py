"""`layout: lists`: a file for each source, linked on the way into an audit."""

from pathlib import Path

from register.linkage.files import decisions_path, find_lists
from register.linkage.linking import link_lists
from register.notifications import Notifications
from register.settings import Settings


def read_lists(settings: Settings) -> Notifications:
    """It writes nothing: an audit's input, the decisions included, is only ever changed by `ascertain link`."""
    return link_lists(settings).notifications


def list_files(settings: Settings) -> list[Path]:
    """The files that decide the result: the lists, and the decisions where there are any."""
    decisions = decisions_path(settings)
    return [*(file.path for file in find_lists(settings)), *([decisions] if decisions.is_file() else [])]
