"""A made-up register in each layout with a patient's name beside every case, and the ways in which that name strays."""

import base64
import csv
import random
import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass

import yaml
from hypothesis import strategies as st

from tests.processes import files_under

MARKER = "Quixote"
"""Part of every patient's name, and of nothing else."""
SOURCES = ["lab", "ward", "scan"]
LAYOUTS = ("notifications", "cases", "table", "lists", "one cell", "histories")


def _cases():
    chance, cases = random.Random(3), []
    for number in range(90):
        month = f"2025-{number % 12 + 1:02}"
        told = [source for source in SOURCES if chance.random() < 0.55]
        asked = [source for source in SOURCES if source not in told and chance.random() < 0.3]
        details = {
            "case_id": f"C{number:04}",
            "patient": f"Jane {MARKER}{chr(97 + number % 26)}{chr(97 + number // 26)}",
            "hospital": chance.choice(["North", "South"]),
            "outcome": chance.choice(["live", "dead"]),
            "status": "confirmed" if number % 15 else "ruled out",
            "lmp": f"{month}-13",
            "received": f"{month}-20",
        }
        cases += [(details, dict.fromkeys(told, "spontaneous") | dict.fromkeys(asked, "solicited"))] if told else []
    return cases


def _tables(layout):
    """Each file's rows, as dictionaries."""
    cases = _cases()
    if layout == "cases":
        return {"extract.csv": [case | {source: told.get(source, "") for source in SOURCES} for case, told in cases]}
    if layout in ("one cell", "histories"):
        lists = [(";".join(told), "".join(str(int(name in told)) for name in SOURCES)) for _, told in cases]
        cells = [pair[layout == "histories"] for pair in lists]
        return {"extract.csv": [case | {"sources": cell} for (case, _), cell in zip(cases, cells, strict=True)]}
    if layout == "table":
        # No row stands for more than two cases: a value on a row of three is shared, and may be shown.
        kinds = Counter(
            (case["hospital"], case["outcome"], *(int(told.get(name) == "spontaneous") for name in SOURCES))
            for case, told in cases
        )
        rows = [(*kind, min(2, left)) for kind, count in kinds.items() for left in range(count, 0, -2)]
        return {
            "extract.csv": [dict(zip(["hospital", "outcome", *SOURCES, "count"], row, strict=True)) for row in rows]
        }
    rows = [
        {"case_id": case["case_id"], "patient": "", "source": source, "label": label} | case
        for case, told in cases
        for source, label in told.items()
    ]
    if layout == "notifications":
        return {"extract.csv": rows}
    return {f"{source}.csv": [row for row in rows if row["source"] == source] for source in SOURCES}


def _settings(layout):
    columns = {"case": "case_id", "unit": "hospital", "date": "lmp", "received": "received"}
    own = {
        "notifications": {"columns": columns | {"source": "source", "label": "label"}},
        "cases": {"columns": columns},
        "one cell": {"layout": "notifications", "columns": columns | {"source": "sources"}},
        "histories": {"layout": "cases", "columns": columns | {"source": "sources"}},
        "table": {"columns": {"unit": "hospital"}, "exclude": {}},
        "lists": {"columns": columns | {"label": "label"}, "extract": {name: f"{name}.csv" for name in SOURCES}},
    }
    usual = {"name": "Made-up Register", "extract": "extract.csv", "layout": layout, "sources": SOURCES}
    return usual | {"strata": ["outcome"], "exclude": {"status": ["ruled out"]}, "method": "m0"} | own[layout]


@dataclass(frozen=True)
class Slip:
    """In one row, the marker is typed into the cell at `column`. Then the cells slip sideways by `shift`.

    With `whole_case`, the same befalls every row of that patient. Numbers beyond the table go round again.
    """

    row: int
    column: int | None = None
    shift: int = 0
    whole_case: bool = False

    def of(self, cells):
        cells, width = list(cells), len(cells)
        if self.column is not None:
            cells[self.column % width] = f"John {MARKER}"
        return ([""] * self.shift + cells[max(-self.shift, 0) :] + [""] * width)[:width]


SLIPS = st.builds(Slip, st.integers(0, 200), st.integers(0, 11), st.just(0), st.booleans()) | st.builds(
    Slip, st.integers(0, 200), st.none() | st.integers(0, 11), st.sampled_from([1, -1, 2, -2, 3, 4]), st.booleans()
)


def write_slipped(folder, layout, slip, **settings):
    folder.mkdir(parents=True, exist_ok=True)
    tables = _tables(layout)
    every = [row for rows in tables.values() for row in rows]
    chosen = every[slip.row % len(every)]
    for name, rows in tables.items():
        with (folder / name).open("w", newline="", encoding="utf-8") as stream:
            writer = csv.writer(stream)
            writer.writerow(rows[0])
            for row in rows:
                same_case = slip.whole_case and row.get("case_id", id(row)) == chosen.get("case_id")
                writer.writerow(slip.of(row.values()) if row is chosen or same_case else row.values())
    (folder / "register.yaml").write_text(yaml.safe_dump(_settings(layout) | settings), encoding="utf-8")
    return folder / "register.yaml"


def holds(text, content):
    """In any letter case, and also inside base64, in which Prefect stores its pickles."""
    content = content if isinstance(content, bytes) else str(content).encode()
    hidden = []
    for run in re.findall(rb"[A-Za-z0-9+/]{40,}={0,2}", content.replace(b"\\n", b"")):
        with suppress(ValueError):
            hidden.append(base64.b64decode(run))
    return any(text.lower().encode() in one.lower() for one in (content, *hidden))


def files_holding(text, folder, but=()):
    """By content or by name."""
    files = files_under(folder).items()
    return [name for name, content in files if str(name) not in but and (holds(text, name) or holds(text, content))]
