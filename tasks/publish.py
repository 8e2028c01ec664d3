"""Step 7: publish the run, and show its summary in Prefect's UI."""

import textwrap
from collections.abc import Mapping

from prefect.artifacts import create_markdown_artifact

from register.results import Results
from register.runs import Run
from register.runs.manifest import Manifest
from register.settings import Settings
from reports.look import Look
from reports.publication import publish_run
from tasks.step import step


@step
def publish(
    results: Results, manifest: Manifest, pages: Mapping[str, bytes], settings: Settings, look: Look, force: bool
) -> Run:
    return publish_run(results, manifest, pages, settings, look, force)


def show_in_ui(key: str, text: str) -> None:
    # As a block of code, so that the register's own names are never read as Markdown.
    create_markdown_artifact(textwrap.indent(text, "    "), key=key)
