import re

from hypothesis import given
from hypothesis import strategies as st

from results.units.file_names import report_paths

AWKWARD = ["St Mary's", "ST MARYS", "st-mary-s", "St Märy's", "CON", "con.txt", "unit con", "Lpt1", "../../x", "", "."]
AWKWARD += ["北京医院", "上海医院", "Больница 1", "Клиника 1", "a" * 300, "a" * 301, "nul", "C:\\x", "\ud800"]
names = st.lists(st.sampled_from(AWKWARD) | st.text() | st.text("aAäÁ -.'/"), unique=True, max_size=30)


def test_a_plain_name_stays_readable():
    assert report_paths(["Hospital 001", "Hôpital Sainte-Thérèse"]) == {
        "Hospital 001": "units/hospital-001.html",
        "Hôpital Sainte-Thérèse": "units/hopital-sainte-therese.html",
    }


@given(names)
def test_units_never_share_a_file_or_leave_the_folder(units):
    units = list(dict.fromkeys(units + AWKWARD))
    paths = report_paths(units)
    assert len(set(paths.values())) == len(units)
    for path in paths.values():
        assert re.fullmatch(r"units/[a-z0-9][a-z0-9_-]{0,80}\.html", path)
        assert not re.fullmatch(r"units/(con|prn|aux|nul|com\d|lpt\d)\.html", path)


@given(names)
def test_the_order_of_units_changes_no_path(units):
    assert report_paths(units) == report_paths(units[::-1])


def test_a_newcomer_never_inherits_the_file_of_a_unit_with_a_like_name():
    alone = report_paths(["St Märy"])["St Märy"]
    assert alone not in report_paths(["St Mary", "St Märy"]).values()
