"""The demo and the pages, from an installation outside the checkout."""

import sys

import pytest

from ascertain.own_packages import PACKAGES
from tests.ascertain.browser import clicking
from tests.processes import ROOT, Shell

pytestmark = pytest.mark.server


@pytest.fixture(scope="module", params=["wheel", "git"])
def installation(request, tmp_path_factory):
    """A shell that finds the installed copy, and its command."""
    origin, tmp_path = request.param, tmp_path_factory.mktemp("installed")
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
    catalogues = [
        {file.name for file in folder.glob("reports/translations/*.po*")} for folder in (ROOT, tmp_path / "site")
    ]
    assert catalogues[0] == catalogues[1] >= {"de.po", "messages.pot"}
    return installed, tmp_path / "site" / "bin" / "ascertain"


@clicking.needs_chromium
@pytest.mark.parametrize("installation", ["wheel"], indirect=True)
def test_the_pages_lead_to_a_report_from_an_installed_copy(tmp_path, installation):
    with clicking.opened(*installation, tmp_path) as (_, address), clicking.chromium() as browser:
        page = clicking.new_window(browser).new_page()
        clicking.click_to_the_audit(page, address)
        clicking.click_to_the_report(page)


def test_the_demo_runs_from_an_installed_copy(tmp_path, installation):
    installed, program = installation
    done = installed.run(program, "demo", cwd=tmp_path)
    assert "577 (500 to 686)" in " ".join(done.stdout.split())
    assert "Traceback" not in done.stderr
    pages = list((tmp_path / "demo-reports" / "simulated").rglob("*.html"))
    assert len(pages) == 16 + 3
    assert all("simulated" in page.read_text(encoding="utf-8").lower() for page in pages)
