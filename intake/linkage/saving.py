"""Writing what `ascertain link` makes: the secret, the doubtful pairs and the extract."""

import hashlib
from pathlib import Path

import numpy as np
import pandas as pd

from estimation.errors import InputError
from intake.linkage.decisions import decisions_bytes
from intake.linkage.files import decisions_path
from intake.linkage.linking import Linkage
from intake.linkage.output import extract_bytes, is_linked_extract
from intake.linkage.review import entries_to_write
from intake.linkage.secret import create_secret, secret_file
from register.atomic import replace_file
from register.settings import Settings


def check_destination(out: Path, settings: Settings) -> None:
    decisions = decisions_path(settings)
    if out.suffix.lower() != ".csv":
        raise InputError(f"{out}: the extract is written as CSV. Give --out a name that ends in .csv.")
    if out.resolve() == decisions.resolve():
        raise InputError(f"{out}: this is the file of doubtful pairs. Give --out another name.")
    if out.exists() and not is_linked_extract(out) and not (out.is_file() and out.stat().st_size == 0):
        raise InputError(f"{out}: it exists, and is not an extract that `link` wrote. Give --out another name.")


def save_linkage(linkage: Linkage, settings: Settings, out: Path) -> None:
    path = writing = decisions_path(settings)
    try:
        secret = linkage.secret or create_secret(secret_file(path))
        entries = entries_to_write(linkage.located, linkage.clusters, linkage.profiles, linkage.records, secret)
        if entries or linkage.decisions.file:
            _replace_decisions(path, decisions_bytes(entries), linkage)
        writing = out
        lowest = pd.Series(linkage.clusters.linked[linkage.profiles.of_record]).groupby(linkage.records["case"]).first()
        numbers = np.asarray(lowest[lowest.index >= 0]).tolist()
        identifiers = [secret.case_identifier(linkage.profiles, number) for number in numbers]
        replace_file(out, extract_bytes(linkage.notifications, identifiers, settings, linkage.dated_by_birth))
    except OSError as error:
        raise InputError(
            f"{writing}: it cannot be written ({error.strerror}). Close it if it is open in a spreadsheet, check the "
            "folder's permissions, and link again. No decision was lost."
        ) from None


def _replace_decisions(path: Path, content: bytes, linkage: Linkage) -> None:
    now = path.read_bytes() if path.exists() else None
    as_read = linkage.decisions.file.sha256 if linkage.decisions.file else None
    if (None if now is None else hashlib.sha256(now).hexdigest()) != as_read:
        raise InputError(f"{path}: it was saved while the lists were being linked, and is left as it is. Link again.")
    if content != now:
        replace_file(path, content)
