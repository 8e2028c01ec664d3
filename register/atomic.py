"""Writing so that a reader, or a crash, meets a file whole or not at all."""

import os
import secrets
from pathlib import Path


def write_to_disk(file: Path, content: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    with file.open("xb") as stream:
        stream.write(content)
        stream.flush()
        os.fsync(stream.fileno())


def replace_file(file: Path, content: bytes) -> None:
    draft = file.with_name(f".draft-{secrets.token_hex(4)}")
    try:
        write_to_disk(draft, content)
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)
