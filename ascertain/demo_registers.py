"""The two registers that the demo audits."""

import tempfile
from datetime import date
from importlib.resources import files
from pathlib import Path

from estimation.errors import InputError
from flows.launch import Request
from register.simulation import Mislabelling, Stop, simulate
from runs.publishing import writing_to

_SIMULATED_PERIOD = "2025Q4"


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
    with tempfile.TemporaryDirectory() as scratch:
        register.write(Path(scratch), target=0.9)
        return {file.name: file.read_bytes() for file in Path(scratch).iterdir()}
