from dataclasses import replace
from datetime import date

import pytest

from estimation.result import Caveat
from register.quality import Check, Place, QualityResult
from register.simulation import Stop, simulate
from reports.house_style import HouseStyle
from reports.pages import blocked_page, front_page, register_pages, unit_pages
from runs.stored import list_runs
from tests.audits import published, results_of

AWKWARD = '<script>alert("x")</script> $\\frac{ 北京协和医院 مستشفى \u202e' + "W" * 70
KINDS = ("register", "quality", "unit", "empty unit", "blocked", "front")


@pytest.fixture(scope="session")
def awkward_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("pages")


@pytest.fixture(scope="session")
def awkward_results(awkward_folder):
    """The second period of a simulated register in which a unit, a source and a value have an awkward name."""
    register = simulate(1, cases_per_year=400, units=5, years=2, stop=Stop("cytogenetics", None, date(2025, 7, 1)))
    rows = register.notifications
    for column, name in (("hospital", "Hospital 001"), ("outcome", "live"), ("source", "postnatal_form")):
        rows[column] = rows[column].cat.rename_categories({name: AWKWARD})
    sources = [AWKWARD, "delivery_download", "cytogenetics", "local_ultrasound"]
    file = register.write(
        awkward_folder,
        name=AWKWARD,
        sources=sources,
        supplementary=["specialist_ultrasound", "death_report"],
        strata=["outcome"],
        units=["Closed Hospital"],
        target=0.9,
    )
    published(file, "2024Q4")
    results = results_of(file, "2025Q4")
    return replace(results, warnings=(Caveat("unlabelled", "The extract has no labels."),), replaces="an-old-run")


@pytest.fixture(scope="session")
def every_page(awkward_results, awkward_folder):
    """Each kind of page. The register's and the units' have the trend."""
    results, folder = awkward_results, awkward_folder
    house_style = HouseStyle(contact=AWKWARD)
    pages = register_pages(results, house_style) | unit_pages(results, house_style, range(len(results.units)))
    awkward = next(unit for unit in results.units if "<script>" in unit.unit)
    empty = next(unit for unit in results.units if not unit.found)
    failed = Check("label_known", "error", False, 1, (7,), AWKWARD, places=(Place(AWKWARD, (7,)),))
    contents = (
        pages["index.html"],
        pages["quality.html"],
        pages[awkward.report],
        pages[empty.report],
        blocked_page(QualityResult(False, (failed,), 10), AWKWARD, True, house_style),
        front_page(AWKWARD, True, list_runs(folder / "audits"), house_style),
    )
    return dict(zip(KINDS, contents, strict=True))


@pytest.fixture(params=KINDS)
def kind(request):
    return request.param
