"""The audit's own flow without Prefect's engine: each step runs on the spot, so no server is needed."""

import logging
from contextlib import ExitStack
from dataclasses import dataclass
from unittest.mock import patch

from prefect import Task, unmapped

from flows import audit as flow
from flows.caller import Caller
from intake.extract import read_extract
from register.settings import load_settings
from runs.stored import Run
from tasks import audit as steps
from tasks.step import step

# It takes the longest, and few tests look at it.
_NO_SENSITIVITY = {"assess_sensitivity": lambda *_: None}


@dataclass
class _Done:
    value: object

    def result(self):
        return self.value


class _OnTheSpot:
    def __init__(self, task):
        self.function = task.fn

    def __call__(self, *arguments):
        return self.function(*arguments)

    def submit(self, *arguments):
        return _Done(self(*arguments))

    def map(self, items, *others: unmapped):
        return _Done([self(item, *(other.value for other in others)) for item in items])


def audited(settings_file, period="all", force=False, unattended=False, **replaced):
    """Run the flow. Each keyword names a step, and the function to run in its place."""
    tasks = {name: task for name, task in vars(steps).items() if isinstance(task, Task)}
    assert replaced.keys() <= tasks.keys()
    with ExitStack() as stack:
        for name, task in tasks.items():
            chosen = step(replaced[name]) if name in replaced else task
            stack.enter_context(patch.object(steps, name, _OnTheSpot(chosen)))
        stack.enter_context(patch.object(steps, "create_markdown_artifact"))
        stack.enter_context(patch.object(flow, "get_run_logger", logging.getLogger))
        caller = Caller(read_extract(load_settings(settings_file)))
        return Run(flow.audit.fn(settings_file, period, force=force, unattended=unattended, caller=caller))


def _giving(pages):
    """Steps that give these pages, to save the time of drawing the real ones."""
    return {"render": lambda *_: pages, "render_units": lambda *_: {}}


def results_of(settings_file, period="all", sensitivity=True):
    """The results that the flow hands over to be published. Nothing is written."""
    handed, replaced = [], {} if sensitivity else _NO_SENSITIVITY

    def publish(results, *_):
        handed.append(results)
        return Run(settings_file.parent)

    with patch.object(flow, "show_summary"):
        audited(settings_file, period, force=True, publish=publish, **_giving({}), **replaced)
    return handed[0]


def published(settings_file, period="all", pages=None, force=False, **replaced):
    """Publish a run with these pages."""
    quick = _NO_SENSITIVITY | _giving(pages or {"index.html": b"page"})
    return audited(settings_file, period, force, **quick, **replaced)
