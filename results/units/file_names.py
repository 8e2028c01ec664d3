"""Where each unit's report is kept."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

LONGEST_STEM = 60
WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)[0-9]")


def report_paths(units: Sequence[str]) -> dict[str, str]:
    """A path for each unit that is its own on every file system, whatever the order of the units.

    Units that would share a name all get a digest of their own, so that none inherits the plain name from another.
    """
    stems = {unit: _stem(unit) for unit in units}
    uses = Counter(stems.values())
    return {
        unit: f"units/{stem if stem and uses[stem] == 1 else _marked(stem, unit)}.html" for unit, stem in stems.items()
    }


def _stem(unit: str) -> str:
    letters = "".join(
        char for char in unicodedata.normalize("NFKD", unit.casefold()) if not unicodedata.combining(char)
    )
    stem = "-".join(re.findall(r"[a-z0-9]+", letters.lower()))[:LONGEST_STEM].rstrip("-")
    return f"unit-{stem}" if WINDOWS_DEVICES.fullmatch(stem) else stem


def _marked(stem: str, unit: str) -> str:
    # No stem holds an underscore, so a marked name is never another unit's plain one.
    return f"{stem or 'unit'}_{hashlib.sha256(unit.encode(errors='surrogatepass')).hexdigest()[:16]}"
