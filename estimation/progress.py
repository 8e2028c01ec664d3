"""A progress bar for slow work."""

import sys
from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T")


def with_progress(steps: Iterable[T], description: str) -> Iterable[T]:
    """Show a bar on standard error, if that is a terminal, once the work has taken a second."""
    if not (sys.stderr and sys.stderr.isatty()):
        return steps
    from tqdm import tqdm

    return tqdm(steps, desc=description, file=sys.stderr, delay=1, leave=False)
