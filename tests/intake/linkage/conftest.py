import csv
from dataclasses import dataclass
from pathlib import Path

import pytest
import yaml

from intake.linkage.linking import read_lists
from register.settings import load_settings

RAMOS = ["initials", "birth_date", "sex"]


@dataclass
class Register:
    """A folder with made-up lists and their settings."""

    folder: Path

    @property
    def file(self):
        return self.folder / "register.yaml"

    @property
    def decisions(self):
        return self.folder / "doubtful-pairs.csv"

    def write(self, lists, keys=RAMOS, link=None, **settings):
        (self.folder / "lists").mkdir(exist_ok=True)
        for source, text in lists.items():
            (self.folder / "lists" / f"{source}.csv").write_text(text.replace(" / ", "\n") + "\n", encoding="utf-8")
        given = {"name": "Made up", "layout": "lists", "extract": "lists/*", "sources": list(lists)}
        given |= {"method": "chapman" if len(lists) == 2 else "fixed", "link": {"keys": keys} | (link or {})}
        self.file.write_text(yaml.safe_dump(given | settings))
        return self

    def read(self):
        return read_lists(load_settings(self.file))

    def cases(self, column="case"):
        """Such as ["a2 b3", "b2"]: the list and line of each case's records."""
        rows = self.read().rows
        places = rows["source"].astype(str) + rows["line"].astype(str)
        return sorted(" ".join(group) for _, group in places.groupby(rows[column]))

    def notes(self):
        return {note.code: note.message for note in self.read().notes}

    def table(self, name="doubtful-pairs.csv"):
        with (self.folder / name).open(encoding="utf-8-sig", newline="") as stream:
            return list(csv.DictReader(stream))

    def decide(self, *words, encoding="utf-8", delimiter=",", **other_columns):
        rows = [row | {"decision": word} | other_columns for row, word in zip(self.table(), words, strict=True)]
        with self.decisions.open("w", encoding=encoding, newline="") as stream:
            writer = csv.DictWriter(stream, list(rows[0]), delimiter=delimiter)
            writer.writeheader()
            writer.writerows(rows)

    def contents(self):
        return {file: file.read_bytes() for file in self.folder.rglob("*") if file.is_file()}


@pytest.fixture
def register(tmp_path):
    return Register(tmp_path)
