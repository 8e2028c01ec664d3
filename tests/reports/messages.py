"""Every message that can reach a unit. Run as a module, it brings the template and the catalogues up to date."""

import io
import re
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from reports.sentences import SENTENCES
from reports.translations import TEMPLATE
from reports.unit_report.notes import TRANSLATED

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "reports" / "translations"
METHODS = [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract"), ("**.txt", "jinja2.ext:babel_extract")]
HEADER = "# The messages of a unit's report and mail. Keep each {placeholder} just as it is."
UNFILLED_HEADERS = re.compile(rb'^"(Project-Id|Report-Msgid|POT?-|Last-Tr|Language-Team|Generated).*\n', re.MULTILINE)


def extracted():
    catalog = Catalog(project="ascertain", header_comment=HEADER, fuzzy=False, charset="utf-8")
    for package in ("templates", "reports"):
        for _file, _line, message, *_ in extract_from_dir(ROOT / package, METHODS, {"**": {"silent": "false"}}):
            catalog.add(message)
    for key in TRANSLATED:
        catalog.add(SENTENCES[key])
    return catalog


def read(file):
    with file.open("rb") as stream:
        return read_po(stream)


def write(file, catalog):
    for message in catalog:
        # Babel takes the % in "{share:.0%} of" for a placeholder of the older kind.
        message.flags.discard("python-format")
    stream = io.BytesIO()
    write_po(stream, catalog, width=120, no_location=True, ignore_obsolete=True)
    file.write_bytes(UNFILLED_HEADERS.sub(b"", stream.getvalue()).rstrip() + b"\n")


if __name__ == "__main__":
    write(FOLDER / TEMPLATE, extracted())
    for file in FOLDER.glob("*.po"):
        catalog = read(file)
        catalog.update(extracted(), no_fuzzy_matching=True)
        write(file, catalog)
