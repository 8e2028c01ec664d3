"""The manual's pages, and the examples in them."""

import re
import shlex
import textwrap

from tests.processes import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def links(text, page):
    """Each link within the project, as the file that it leads to and the anchor there."""
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        yield (page.parent / target).resolve() if target else page, anchor


def blocks(page, language):
    found = re.findall(rf"^ *```{language}\n(.*?)^ *```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
    return list(map(textwrap.dedent, found))


def commands(page, languages=("console", "sh", "text")):
    """Each `ascertain` command as its arguments, with the output that the page shows for it."""
    for language in languages:
        for block in blocks(page, language):
            for part in re.split(r"^\$ ", block, flags=re.MULTILINE) if language == "console" else block.splitlines():
                line, _, output = part.partition("\n")
                if line.startswith("ascertain "):
                    yield shlex.split(line, comments=True)[1:], output
