"""A register's own templates, logo and contact, and PDF."""

import io
import pickle
import sys

import pytest
from PIL import Image
from pypdf import PdfReader

from estimation.errors import InputError
from register.settings import load_settings
from reports.house_style import HouseStyle, load_house_style
from reports.pages import unit_pages
from tests.registers import row, write_register
from tests.reports.made_up import results, unit, unit_report

OWN_WORDING = """{% extends "builtin/unit.html" %}
{% block action %}<p>Ring us about this: {{ page.action }} {{ frame.contact }}</p>{% endblock %}"""


def look_of(folder, files, **report):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return load_house_style(load_settings(write_register(folder, [row("1", "lab")], report=report)))


def png():
    image = io.BytesIO()
    Image.new("RGB", (30, 10), "navy").save(image, "PNG")
    return image.getvalue()


def test_own_wording_logo_and_contact_reach_a_worker_and_the_page(tmp_path):
    files = {"own/unit.html": OWN_WORDING, "logo.png": png()}
    house_style = look_of(tmp_path, files, templates="own", logo="logo.png", contact="Ann <ann@example.org>")
    page = unit_report(unit(), house_style=pickle.loads(pickle.dumps(house_style)))
    assert (
        "Ring us about this: Keep notifying every case without waiting to be asked. Ann <ann@example.org>" in page.text
    )
    assert "One thing to do" not in page.text
    assert "about 80 of every 100" in page.text
    assert 'src="data:image/png;base64,iVBOR' in page.source


def test_the_digest_follows_content_and_not_place(tmp_path):
    digests = [
        look_of(tmp_path / name, {"own/style.css": style}, templates="own").digest
        for name, style in (("a", "p {}"), ("b", "p {}"), ("c", "h1 {}"))
    ]
    assert digests[0] == digests[1] != digests[2]


def test_every_problem_is_reported_at_once(tmp_path):
    files = {"own/unit.html": "fine\n{% if %}", "own/regster.html": "", "own/page.html": b"\xff", "logo.png": "words"}
    with pytest.raises(InputError) as refusal:
        look_of(tmp_path, files, templates="own", logo="logo.png")
    for problem in ("unit.html fails on line 2", "Did you mean register.html?", "page.html is not UTF-8", "not a PNG"):
        assert problem in str(refusal.value)


@pytest.mark.parametrize(
    ("report", "said"), [({"templates": "gone"}, "no folder"), ({"logo": "gone.png"}, "cannot be read")]
)
def test_a_missing_file_is_an_input_error(tmp_path, report, said):
    with pytest.raises(InputError, match=said):
        look_of(tmp_path, {}, **report)


@pytest.mark.parametrize(
    "text",
    [
        "{{ page.no_such_figure }}",
        "{{ results.units }}",
        "{{ 1 / 0 }}",
        "{{ page.__class__.__init__.__globals__ }}",
        '{% include "../pyproject.toml" %}',
        '{% extends "unit.html" %}',
    ],
)
def test_a_template_that_fails_or_reaches_beyond_its_data_is_an_input_error(text):
    with pytest.raises(InputError, match=r"The template unit\.html fails on line 1"):
        unit_report(unit(), house_style=HouseStyle(templates=(("unit.html", text),)))


def test_a_template_that_breaks_a_built_in_one_is_an_input_error():
    with pytest.raises(InputError, match=r"parts\.html"):
        unit_report(unit(), house_style=HouseStyle(templates=(("parts.html", "no macros"),)))


def test_a_pdf_is_a4_holds_the_charts_and_fetches_no_file(tmp_path):
    (tmp_path / "outside.png").write_bytes(png())
    own = '{% extends "builtin/unit.html" %}{% block footer %}<img src="ADDRESS">{% endblock %}'
    house_style = HouseStyle(
        templates=(("unit.html", own.replace("ADDRESS", (tmp_path / "outside.png").as_uri())),), pdf=True
    )
    files = unit_pages(results(units=(unit(),)), house_style, [0])
    sheets = PdfReader(io.BytesIO(files["units/unit.pdf"])).pages
    text = " ".join(" ".join(sheet.extract_text() for sheet in sheets).split())
    assert round(sheets[0].mediabox.height) == 842
    assert "about 80 of every 100 cases" in text
    assert "Likely range" in text
    assert not any(sheet.images for sheet in sheets)


def test_pdf_without_weasyprint_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    with pytest.raises(InputError, match=r"report\.pdf.*\[pdf\]"):
        look_of(tmp_path, {}, pdf=True)
