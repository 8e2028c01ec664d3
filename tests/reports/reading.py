"""A rendered page as its reader gets it."""

import re
from html.parser import HTMLParser

ENGLISH_WORD = re.compile(
    r"(?i)\b(?:the|of|to|and|is|are|by|your?|than|about|not|cases?|units?|sources?|period|likely|completeness|target"
    r"|simulated|provisional|errors|break|earlier|January|December|Oct|Dec)\b"
)


class Page(HTMLParser):
    """`text` is all that is written, in charts too. `tables` holds each table's cells by caption and row name."""

    def __init__(self, content):
        super().__init__()
        self.source = content.decode()
        self.tags, self.attributes, self.tables = [], [], {}
        self._written, self._starts, self._row, self._caption = [], {}, [], ""
        self.feed(re.sub(r"<style>.*?</style>", "", self.source, count=1, flags=re.DOTALL))
        self.text = self._since(0)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes += [(tag, name, value) for name, value in attrs]
        self._starts[tag] = len(self._written)
        if tag == "table":
            self._caption = ""

    def handle_data(self, data):
        self._written.append(data)

    def handle_endtag(self, tag):
        if tag == "caption":
            self._caption = self._since(self._starts[tag])
        elif tag in ("th", "td"):
            self._row.append(self._since(self._starts[tag]))
        elif tag == "tr":
            name, *cells = self._row
            self.tables.setdefault(self._caption, {})[name] = cells
            self._row = []
        if tag in ("th", "td", "dt", "dd"):
            self._written.append(" ")

    def _since(self, start):
        return " ".join("".join(self._written[start:]).split())


def english_in(page):
    """The common English words in what is read, or read out, on a page in German."""
    return ENGLISH_WORD.findall(page.text + " ".join(value for _, name, value in page.attributes if name == "alt"))
