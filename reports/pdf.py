"""A page as PDF, through WeasyPrint."""

import io
from contextlib import redirect_stdout
from threading import Lock
from types import ModuleType

from estimation.errors import InputError

# Pango, which sets WeasyPrint's text, is not safe in threads.
_SETTING = Lock()


def load_weasyprint() -> ModuleType:
    try:
        # When Pango is missing it prints advice to standard output, where only results belong.
        with redirect_stdout(io.StringIO()):
            import weasyprint
    except ImportError:
        raise InputError(
            'WeasyPrint is not installed. Install the extra (pip install ".[pdf]"), or do without PDF.'
        ) from None
    except OSError:
        raise InputError(
            "WeasyPrint cannot find the system's Pango library. Install that, or do without PDF."
        ) from None
    return weasyprint


def pdf_of(page: str) -> bytes:
    with _SETTING:
        weasyprint = load_weasyprint()
        # A register's own template could name a file or a server, and neither is fetched.
        fetcher = weasyprint.urls.URLFetcher(allowed_protocols={"data"})
        return weasyprint.HTML(string=page, url_fetcher=fetcher).write_pdf(pdf_tags=True)
