"""Prefect flows: which steps run, in what order, and when."""

import tasks  # noqa: F401  (turns Prefect's usage statistics off)
