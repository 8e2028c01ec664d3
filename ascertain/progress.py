"""Progress on standard error. At a terminal a bar shows time passing; elsewhere there are only plain lines."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

STEPS_OF_AN_AUDIT = 8


@contextmanager
def shown_progress(audits: int = 1) -> Iterator[Callable[[str], None]]:
    """Gives the function to call as each step of an audit begins."""
    with _ticking(total=audits * STEPS_OF_AN_AUDIT, bar_format="{bar:24} step {n} of {total}, {elapsed}") as bar:

        def begin(message: str) -> None:
            bar.write(message, file=sys.stderr)
            bar.update()

        yield begin


@contextmanager
def shown_wait(activity: str) -> Iterator[None]:
    """For work of unknown length. Nothing shows unless it lasts."""
    with _ticking(desc=activity, bar_format="{desc}, {elapsed}", delay=2):
        yield


@contextmanager
def _ticking(**layout: Any) -> Iterator[Any]:
    from tqdm import tqdm

    ended = threading.Event()
    with tqdm(file=sys.stderr, leave=False, disable=None, miniters=0, **layout) as bar:

        def tick() -> None:
            while not ended.wait(1):
                bar.update(0)

        threading.Thread(target=tick, daemon=True).start()
        try:
            yield bar
        finally:
            ended.set()
