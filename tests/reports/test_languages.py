import pickle
from dataclasses import replace
from datetime import date

import pytest

from estimation.coded import Coded
from estimation.errors import InputError
from estimation.result import Caveat, Interval
from register.settings import load_settings
from reports.house_style import HouseStyle, load_house_style
from reports.language import ngettext, speaking
from reports.translations import TEMPLATE, built_in, load_language, problems_in
from reports.unit_report.notes import TRANSLATED, in_full
from reports.wording import fine_percent, given_percent, long_date, number
from results.units.result import Action, Alert, LastStep, Step
from tests.registers import row, write_register
from tests.reports.messages import FOLDER, extracted, read
from tests.reports.reading import ENGLISH_WORD, Page, english_in
from tests.reports.test_sentences import uses
from tests.reports.troubled import (
    DOUBTED,
    FELL,
    LANGUAGES,
    SLOW,
    files_of,
    full_unit,
    history,
    html_of,
    troubled_register,
    troubled_unit,
)

# The modules that add to the warnings on every page, and the caveats of theirs that only the register reads.
WARNING_EVERY_PAGE = ("results/summary.py", "results/labels.py", "results/lateness.py", "results/expected.py")
FOR_THE_REGISTER = (
    *("counted_by_dates.units", "wait_without_dates", "target_", "population_", "reference_without_population"),
    *("no_earlier_years", "unit_without_history", "period_not_whole"),
)
VALUES = {"source": "Labor", "since": "2025Q2", "share": 0.25, "days": 1500, "median": 400, "usual_median": 150}
DATES = dict.fromkeys(["start", "end", "as_of"], date(2025, 12, 31))
NO_ESTIMATE = {"completeness": Interval(), "missing": Interval(), "comparison": None, "funnel": None}


def ids(catalog):
    return {message.id if isinstance(message.id, str) else tuple(message.id) for message in catalog if message.id}


def style_of(folder, files=(), units=(), **report):
    for name, text in dict(files).items():
        (folder / "po").mkdir(exist_ok=True)
        (folder / "po" / name).write_bytes(text.encode() if isinstance(text, str) else text)
    report |= {"translations": "po"} if files else {}
    return load_house_style(load_settings(write_register(folder, [row("1", "lab")], report=report, units=list(units))))


def page_in(house_style, own=None):
    return Page(files_of(own or full_unit(), pickle.loads(pickle.dumps(house_style)))["units/unit.html"])


def test_the_template_has_every_message():
    assert ids(read(FOLDER / TEMPLATE)) == ids(extracted()), "run `make messages`"
    assert ["en", *built_in()] == list(LANGUAGES)


@pytest.mark.parametrize("tag", LANGUAGES[1:])
def test_no_message_is_missing_or_has_lost_a_placeholder(tag):
    wanted, language = ids(extracted()), load_language(tag)
    assert [each for each in wanted if not language.translation(each if isinstance(each, str) else each[0])] == []
    assert ids(read(FOLDER / f"{tag}.po")) == wanted
    assert list(problems_in((FOLDER / f"{tag}.po").read_bytes(), tag)) == []


def test_every_alert_reason_and_warning_that_reaches_a_unit_is_in_the_catalogues():
    for_units = (*WARNING_EVERY_PAGE, "results/units/alerts.py", "results/units/activity.py")
    keys = {key for key, where, _ in uses() if where.replace("\\", "/").startswith(for_units)}
    assert {key for key in keys if not key.startswith(FOR_THE_REGISTER)} | {"no_unit_estimates"} == set(TRANSLATED)


@pytest.mark.parametrize("key", TRANSLATED)
def test_each_of_them_reads_in_german(key):
    with speaking(load_language("de")):
        text = in_full(Caveat.of(key, **VALUES, **DATES), "")
    assert not ENGLISH_WORD.findall(text) and "Auskunft" not in text
    assert not [raw for raw in ("2025Q2", "2025-12", "1,500", "25%", "{", "`") if raw in text]


@pytest.mark.parametrize(
    "own",
    [
        troubled_unit(),
        full_unit(),
        full_unit(
            comparison="higher", action=Action("Labor", 7, False, True), quarters=history(9, 2, 9, 9, 8, 2, 20, 10)
        ),
        full_unit(alerts=(SLOW,), lateness=0.2, last_step=LastStep("2024Q4", Step("slow"), "unknown")),
        full_unit(alerts=(DOUBTED,), completeness=Interval(0.999, 0.9)),
        full_unit(alerts=(Alert.of("source_dropped.fewer", source="Labor", since="2025Q1"),), completeness=Interval(0)),
        full_unit(alerts=(Alert.of("cases_fell"),), expected_cases=FELL),
        full_unit(coded_reason=Coded.of("unit_past_the_wait"), **NO_ESTIMATE),
        full_unit(found=3, quarters=history(9, 9, 9, 9, 1, 1, 1, 0)),
        full_unit(found=0, quarters=(), expected_cases=FELL),
    ],
)
def test_no_english_is_left_on_a_german_page(own):
    page = Page(html_of(own, "de", **troubled_register()))
    assert ("html", "lang", "de") in page.attributes
    assert english_in(page) == []
    assert '"Simulierte Daten"' in page.source and "Page " not in page.source


def test_words_stored_without_their_values_are_not_left_in_english():
    alert = Alert("source_dropped", "Labor", "It is gone.", "2025Q2", stopped=True)
    warnings = (Caveat("source_part_of_period", "The source is new."), Caveat("from_a_later_release", "It is odd."))
    page = Page(html_of(full_unit(alerts=(alert,), reason="It is small.", **NO_ESTIMATE), "de", warnings=warnings))
    assert english_in(page) == [] and "seit etwa April 2025 aber keinen mehr" in page.text


@pytest.mark.parametrize(
    ("tag", "written"),
    [
        ("en", "12,345.6; 80.5%; 92.5%; 1 March 2026"),
        ("de", "12.345,6; 80,5 %; 92,5 %; 1. März 2026"),
        ("fr", "12 345,6; 80,5 %; 92,5 %; 1 mars 2026"),
        ("it", "12.345,6; 80,5%; 92,5%; 1 marzo 2026"),
    ],
)
def test_numbers_and_dates_take_the_languages_forms(tag, written):
    with speaking(load_language(tag)):
        forms = number(12345.6, 1), fine_percent(0.805), given_percent(0.925), long_date(date(2026, 3, 1))
    assert " ".join("; ".join(forms).split()) == written


def test_a_unit_has_its_own_language_under_any_of_its_names_and_a_region_keeps_its_numbers(tmp_path):
    units = [{"name": "Süd", "aliases": ["Nordklinik"], "language": "de_ch"}]
    house_style = style_of(tmp_path, units=units, language="FR")
    assert "Ziel des Registers 92.5%" in page_in(house_style).text
    assert ("html", "lang", "de-CH") in page_in(house_style).attributes
    assert ("html", "lang", "fr") in page_in(house_style, full_unit(unit="Other")).attributes


def test_a_register_mends_a_sentence_and_names_its_sources_and_both_stay_text(tmp_path):
    own = '\ufeffmsgid "One thing to do"\nmsgstr "<b>Tun</b> ä"\n\nmsgid "Labor"\nmsgstr "Genetik"\n\n'
    own += 'msgid "Source"\nmsgstr ""'
    house_style = style_of(tmp_path, {"de.po": own}, language="de")
    page = page_in(house_style)
    assert "<b>Tun</b> ä" in page.text and "b" not in page.tags and "„Genetik“" in page.text
    assert english_in(page) == [] and house_style.warnings == []
    assert house_style.digest != replace(house_style, translations=()).digest


def test_a_name_that_happens_to_be_a_message_is_left_alone():
    assert "„Cases“" in Page(html_of(full_unit(action=Action("Cases", 7, True, True)), "de")).text


def test_a_register_adds_a_language_with_its_plurals_and_is_told_what_is_left(tmp_path):
    one, many = "The register’s true size is {count} case.", "The register’s true size is {count} cases."
    forms = 'msgstr[0] "przypadek"\nmsgstr[1] "{count} przypadki"\nmsgstr[2] "{count} przypadków"'
    house_style = style_of(tmp_path, {"pl.po": f'msgid "{one}"\nmsgid_plural "{many}"\n{forms}'}, language="pl")
    with speaking(house_style.language_of("any")):
        assert [ngettext(one, many, n, count=n) for n in (1, 22, 25)] == ["przypadek", "22 przypadki", "25 przypadków"]
    assert f"no translation for {len(ids(extracted())) - 1} of the messages" in house_style.warnings[0]


@pytest.mark.parametrize("name", ["sv", "xx", "de-XX", "../de"])
def test_an_unknown_language_is_refused_with_the_known_ones(tmp_path, name):
    with pytest.raises(InputError) as refusal:
        style_of(tmp_path, units=[{"name": "Nord", "language": name}], language=name)
    assert ["known ones are de, en, es, fr, it, nl." in problem for problem in refusal.value.problems] == [True, True]


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({"swedish.po": ""}, "swedish.po is not named for a language"),
        ({"notes.txt": ""}, "holds no .po file"),
        ({"de.po": 'msgid "a"\nmsgstr "b"\nnonsense'}, "de.po, line 3"),
        ({"de.po": b'msgid "a"\nmsgstr "\xe4"'}, "Save it as UTF-8"),
        ({"de.po": 'msgid ""\nmsgstr "Plural-Forms: nplurals=2; plural=import;\\n"'}, "Plural-Forms"),
        *(
            ({"de.po": f'\nmsgid "Target {{share}}"\nmsgstr "{text}"'}, "line 2: the translation must keep")
            for text in ("Ziel", "Ziel {anteil}", "Ziel {share.upper}", "Ziel {share:d}", "Ziel {share")
        ),
    ],
)
def test_a_faulty_catalogue_is_refused_with_its_line(tmp_path, files, said):
    with pytest.raises(InputError, match=said):
        style_of(tmp_path, files)


def test_a_missing_folder_is_refused(tmp_path):
    with pytest.raises(InputError, match="there is no folder"):
        style_of(tmp_path, translations="gone")


def test_an_own_template_can_use_jinjas_trans():
    own = "{% trans %}One thing to do{% endtrans %} {% trans unit=page.unit %}for {{ unit }}{% endtrans %}"
    assert (
        page_in(HouseStyle(templates=(("unit.html", own),), language="de")).text
        == "Das ist jetzt zu tun for Nordklinik"
    )
