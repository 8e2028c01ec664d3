"""Published runs: what identifies one, how it is written, and how it is found and opened again."""

from register.runs.stored import Run, find_run, list_runs, newest_by_period

__all__ = ["Run", "find_run", "list_runs", "newest_by_period"]
