import io
import sys
from itertools import count

import pytest
import tqdm.std

from estimation.progress import with_progress


@pytest.mark.parametrize(
    ("terminal", "seconds_a_step", "shown"), [(True, 2, True), (True, 0, False), (False, 2, False)]
)
def test_a_bar_shows_only_for_slow_work_on_a_terminal(monkeypatch, terminal, seconds_a_step, shown):
    stderr = io.StringIO()
    stderr.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stderr)
    monkeypatch.setattr(tqdm.std, "time", count(0, seconds_a_step).__next__)
    assert list(with_progress(range(3), "Working")) == [0, 1, 2]
    assert ("Working" in stderr.getvalue()) == shown
