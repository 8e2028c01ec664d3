"""`estimates.csv`: a row for the whole register and for each stratum, unrounded."""

import csv
import io

from register.text import spreadsheet_text
from reports.wording import stratum_name
from results.result import Results

FIGURES = ("total", "missing", "completeness")
PARTS = {"estimate": "", "lower": "_lower", "upper": "_upper"}


def estimates_csv(results: Results) -> bytes:
    figures = [(figure, part) for figure in FIGURES for part in PARTS]
    sheet = io.StringIO()
    writer = csv.writer(sheet)
    writer.writerow(
        [
            *("stratum", "status", "found", "modelled", "seen_more_than_once"),
            *(figure + PARTS[part] for figure, part in figures),
            *("reason", "warnings", "register", "period", "method", "level", "simulated"),
            *("pooled" + suffix for suffix in PARTS.values()),
        ]
    )
    for estimate in results.estimates:
        row = [
            stratum_name(estimate.stratum),
            estimate.status,
            estimate.found,
            estimate.modelled,
            estimate.seen_more_than_once,
            *(getattr(getattr(estimate, figure), part) for figure, part in figures),
            estimate.reason,
            " ".join(warning.code for warning in (*results.warnings, *estimate.warnings)),
            results.register,
            results.period.name,
            results.method,
            results.level,
            "yes" if results.simulated else "no",
            *(getattr(estimate.pooled, part, None) for part in PARTS),
        ]
        writer.writerow(spreadsheet_text(cell) if isinstance(cell, str) else cell for cell in row)
    # Without the byte order mark, Excel misreads every letter beyond ASCII.
    return sheet.getvalue().encode("utf-8-sig", errors="replace")
