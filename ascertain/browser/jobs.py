"""Long work, which belongs to the server and not to a tab: one job at a time."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from estimation.errors import InputError
from register.faults import as_fault
from register.quality import QualityError

Kind = Literal["audit", "send"]
Work = Callable[[Callable[[str], None]], Any]
"""It is given the function to call as each step begins."""
_LONGEST_WAIT = 1.5
"""In seconds, and less than a request is given to end when the server stops."""


@dataclass
class Job:
    """`subject` is the period that is audited, or the run that is sent."""

    kind: Kind
    settings_file: Path
    subject: str
    steps: list[str] = field(default_factory=list)
    result: Any = None
    error: Exception | None = None
    ended: threading.Event = field(default_factory=threading.Event)
    _news: threading.Condition = field(default_factory=threading.Condition)

    @property
    def running(self) -> bool:
        return not self.ended.is_set()

    def begin(self, step: str) -> None:
        with self._news:
            self.steps.append(step)
            self._news.notify_all()

    def end(self) -> None:
        with self._news:
            self.ended.set()
            self._news.notify_all()

    def await_news(self, steps_seen: int) -> None:
        """A page that asked again and again would take time from the job, and still show its end late."""
        with self._news:
            self._news.wait_for(lambda: len(self.steps) > steps_seen or not self.running, _LONGEST_WAIT)


class Jobs:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._last: dict[tuple[Kind, Path], Job] = {}

    @property
    def running(self) -> Job | None:
        return next((job for job in list(self._last.values()) if job.running), None)

    def last(self, kind: Kind, settings_file: Path) -> Job | None:
        return self._last.get((kind, settings_file))

    def start(self, job: Job, work: Work) -> None:
        """A second click finds its job running, and starts nothing."""
        with self._lock:
            running = self.running
            if running and (running.kind, running.settings_file) == (job.kind, job.settings_file):
                return
            self._refuse_if_busy()
            self._last[job.kind, job.settings_file] = job
        threading.Thread(target=_run, args=(job, work), daemon=True).start()

    @contextmanager
    def changing_settings(self) -> Iterator[None]:
        """An audit reads the settings before the extract and after it, so they must not change in between."""
        with self._lock:
            self._refuse_if_busy()
            for key in [key for key, job in self._last.items() if job.kind == "audit"]:
                del self._last[key]
            yield

    def _refuse_if_busy(self) -> None:
        if job := self.running:
            activity = "An audit is running" if job.kind == "audit" else "Reports are being sent"
            raise InputError(f"{activity}, so nothing was changed or started. Try again when that has ended.")


def _run(job: Job, work: Work) -> None:
    try:
        job.result = work(job.begin)
    except (InputError, QualityError) as error:
        job.error = error
    except Exception as error:
        job.error = as_fault(error)
        print(job.error, file=sys.stderr)
    finally:
        job.end()
