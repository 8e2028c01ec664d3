"""The two registers that the demo audits."""

import tempfile
from datetime import date
from importlib.resources import files
from pathlib import Path
from typing import Any

from estimation.errors import InputError
from flows.launch import Request
from register.simulation import Mislabelling, Stop, simulate
from runs.publishing import writing_to

_SIMULATED_PERIOD = "2025Q4"
_SOURCE_NAMES = {
    "local_ultrasound": "Ultrasound department",
    "specialist_ultrasound": "Fetal medicine centre",
    "cytogenetics": "Genetics laboratory",
    "delivery_download": "Delivery suite records",
    "postnatal_form": "Postnatal ward form",
    "death_report": "Death certificates",
}
_REPORT = {
    # The number is one of those that the United Kingdom keeps for fiction.
    "contact": "Register office, 01632 960123, audit@example.org",
    "date_name": "last menstrual period",
}


def write_demo_registers(folder: Path) -> list[Request]:
    """Write each register's extract and settings under `folder`, and return the audits to run."""
    contents = {
        folder / "anophthalmia" / file.name: file.read_bytes() for file in (files("ascertain") / "demo_data").iterdir()
    }
    contents |= {folder / "simulated" / name: content for name, content in _simulated().items()}
    if edited := [str(file) for file, content in contents.items() if file.is_file() and file.read_bytes() != content]:
        raise InputError(
            f"The demo would overwrite files that differ from its own: {', '.join(edited)}. "
            "Choose another folder with --out, or delete them."
        )
    with writing_to(folder):
        for file, content in contents.items():
            file.parent.mkdir(exist_ok=True)
            file.write_bytes(content)
    return [
        Request(folder / "anophthalmia" / "register.yaml"),
        Request(folder / "simulated" / "register.yaml", _SIMULATED_PERIOD),
    ]


def _simulated() -> dict[str, bytes]:
    stop = Stop("delivery_download", "Hospital 007", date(2025, 4, 1))
    mislabelling = Mislabelling(unit="Hospital 004")
    register = simulate(unit_spread=0.3, source_spread=0.4, stop=stop, wait=340, mislabelling=mislabelling)
    listed: Any = register.settings["sources"]
    sources = [source if isinstance(source, dict) else {"name": source} for source in listed]
    named = [source | {"name": _SOURCE_NAMES[source["name"]], "aliases": [source["name"]]} for source in sources]
    with tempfile.TemporaryDirectory() as scratch:
        register.write(Path(scratch), sources=named, target=0.9, report=_REPORT)
        return {file.name: file.read_bytes() for file in Path(scratch).iterdir()}
