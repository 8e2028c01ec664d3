"""Writing a run so that it appears whole or not at all."""

import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from estimation.errors import InputError
from register.atomic import write_to_disk
from register.json_form import json_text, to_plain
from results.result import Results
from runs.manifest import Inputs, Manifest, package_versions
from runs.stored import Run, list_runs, newest_by_period

_LOCK_SECONDS = 600


@contextmanager
def writing_to(output: Path) -> Iterator[None]:
    """Be the only writer of the output folder. The system frees the lock of a process that dies."""
    try:
        # Runs hold exact small counts. A folder that is already there keeps what its owner chose.
        output.mkdir(mode=0o700, parents=True, exist_ok=True)
        with FileLock(output / ".lock", timeout=_LOCK_SECONDS):
            yield
    except Timeout:
        raise InputError(f"{output}: another audit has been writing here for ten minutes. Try again later.") from None
    except OSError as error:
        raise InputError(
            f"{output}: cannot write here ({error.strerror}). Earlier runs are untouched. "
            "Free some space, mend the folder's permissions, or choose another with --out."
        ) from None


def current_run(output: Path, period: str) -> Run | None:
    return newest_by_period(list_runs(output)).get(period)


def readable_manifest(run: Run) -> Manifest | None:
    """A damaged run must not stop the audit that would replace it."""
    try:
        return run.manifest()
    except InputError:
        return None


def unchanged_run(output: Path, period: str, inputs: Inputs) -> Run | None:
    """The period's current run, if it was made from the same input."""
    run = current_run(output, period)
    manifest = readable_manifest(run) if run else None
    return run if manifest and manifest.same_content(inputs) else None


def manifest_of(results: Results, inputs: Inputs, seed: int, cases: str, unattended: bool = False) -> Manifest:
    return Manifest(
        inputs.version,
        inputs.extracts,
        inputs.settings,
        defaults=inputs.defaults,
        run=results.run,
        period=results.period.name,
        created=results.created,
        seed=seed,
        cases=cases,
        packages=package_versions(),
        automatic_rerun=unattended and results.replaces is not None,
    )


def write_run(output: Path, results: Results, manifest: Manifest, pages: Mapping[str, bytes]) -> Run:
    """Call inside `writing_to`: the one draft folder is then ours, or the remains of an audit that died."""
    draft = output / ".draft"
    folder = output / manifest.period / manifest.run
    records = {"manifest.json": manifest, "results.json": results}
    files = {**pages, **{name: json_text(to_plain(record)).encode() for name, record in records.items()}}
    shutil.rmtree(draft, ignore_errors=True)
    try:
        for name, content in files.items():
            write_to_disk(draft / name, content)
        folder.parent.mkdir(exist_ok=True)
        draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return Run(folder)
