"""An audit's progress on standard error: a line for each step, and at a terminal a bar that shows time passing."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

STEPS_OF_AN_AUDIT = 8


@contextmanager
def shown_progress(audits: int = 1) -> Iterator[Callable[[str], None]]:
    if not sys.stderr.isatty():
        yield lambda message: print(message, file=sys.stderr, flush=True)
        return

    from tqdm import tqdm

    layout = "{bar:24} step {n} of {total}, {elapsed}"
    with tqdm(total=audits * STEPS_OF_AN_AUDIT, bar_format=layout, leave=False, file=sys.stderr) as bar:
        ended = threading.Event()

        def tick() -> None:
            while not ended.wait(1):
                bar.refresh()

        def begin(message: str) -> None:
            bar.write(message, file=sys.stderr)
            bar.update()

        threading.Thread(target=tick, daemon=True).start()
        try:
            yield begin
        finally:
            ended.set()
