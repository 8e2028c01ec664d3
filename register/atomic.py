"""Writing so that a reader, or a crash, meets a file whole or not at all."""

import os
import secrets
from pathlib import Path


def write_to_disk(file: Path, content: bytes, private: bool = False) -> None:
    """A `private` file is readable by its owner alone, from its first byte."""
    file.parent.mkdir(parents=True, exist_ok=True)
    with open(file, "xb", opener=lambda path, flags: os.open(path, flags, 0o600 if private else 0o666)) as stream:
        stream.write(content)
        stream.flush()
        os.fsync(stream.fileno())


def replace_file(file: Path, content: bytes, private: bool = False) -> None:
    draft = file.with_name(f".draft-{secrets.token_hex(4)}")
    try:
        write_to_disk(draft, content, private)
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)
