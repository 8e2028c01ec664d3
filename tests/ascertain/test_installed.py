"""The demo, from an installation outside the checkout."""

import sys

import pytest

from ascertain.own_packages import PACKAGES
from tests.processes import ROOT, Shell

pytestmark = pytest.mark.server


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_the_demo_runs_from_an_installed_copy(tmp_path, origin):
    shell = Shell.at(tmp_path / "prefect")
    if origin == "wheel":
        shell.run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path / "dist", ROOT)
        [package] = (tmp_path / "dist").iterdir()
    else:
        package = f"git+{ROOT.as_uri()}"
    # Only ascertain itself is installed again. It comes first on the path, so the checkout cannot stand in for it.
    shell.run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", tmp_path / "site", package)
    installed = shell.setting(PYTHONPATH=tmp_path / "site")
    assert all((tmp_path / "site" / package / "__init__.py").exists() for package in ("ascertain", *PACKAGES))

    done = installed.run(tmp_path / "site" / "bin" / "ascertain", "demo", cwd=tmp_path)
    assert "577 (500 to 686)" in " ".join(done.stdout.split())
    assert "Traceback" not in done.stderr
    pages = list((tmp_path / "demo-reports" / "simulated").rglob("*.html"))
    assert len(pages) == 16 + 3
    assert all("simulated" in page.read_text(encoding="utf-8").lower() for page in pages)
