import bz2
import gzip
import io
import json
import lzma
import tarfile
import tempfile
import zipfile

import pandas as pd
import pytest

from intake.formats.any_file import read_sheet
from intake.sheets import limits
from register.file_options import FileOptions
from tests.intake.extract.registers import refusal
from tests.intake.extract.writers import write_xlsx

CSV = "id,source\n007,lab\n8,écho\n".encode()
RECORDS = [{"id": "007", "source": "lab"}, {"source": "écho", "id": 8}]
CELLS = {"id": ["007", "8"], "source": ["lab", "écho"]}


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as package:
        for name, inside in files.items():
            package.writestr(name, inside)
    return content.getvalue()


def tarred(inside):
    member = tarfile.TarInfo("./a.csv")
    member.size = len(inside)
    with tarfile.open(fileobj=(content := io.BytesIO()), mode="w:gz") as bundle:
        bundle.addfile(member, io.BytesIO(inside))
    return content.getvalue()


@pytest.fixture
def cells(tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))

    def read(content, **options):
        (tmp_path / "a").write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        sheet = read_sheet(tmp_path / "a", file_options=FileOptions(**options), name="a")
        return {heading: sheet.column(heading).tolist() for heading in sheet.headings}

    yield read
    assert not list(scratch.iterdir())


SHAPES = {
    "gzip": gzip.compress(CSV),
    "gzip in two parts": gzip.compress(CSV[:12]) + gzip.compress(CSV[12:]),
    "bzip2": bz2.compress(CSV),
    "xz": lzma.compress(CSV),
    "tar": tarred(CSV),
    "zip": zipped({"export": CSV}),
    "zip with clutter": zipped({"x/": "", "x/a.csv": CSV, "__MACOSX/x/._a.csv": "", "README.txt": "", "form.pdf": ""}),
    "records": RECORDS,
    "records in an object": {"schema": {"fields": [{"name": "id"}]}, "data": RECORDS},
    "records in UTF-16": json.dumps(RECORDS, indent=2, ensure_ascii=False).encode("utf-16"),
    "lines": "\r\n".join(map(json.dumps, RECORDS)).encode("utf-8-sig"),
    "packed records": gzip.compress(json.dumps(RECORDS).encode()),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_container_gives_the_same_table(cells, shape):
    assert cells(SHAPES[shape]) == CELLS


def test_a_workbook_in_a_zip(cells, tmp_path):
    write_xlsx(tmp_path / "b.xlsx", One=[["x"]], Two=[["id", "source"], ["007", "lab"], [8, "écho"]])
    assert cells(zipped({"b.xlsx": (tmp_path / "b.xlsx").read_bytes()}), sheet="Two") == CELLS


@pytest.mark.parametrize("content", [zipped({"Borva.csv": "x", "b.csv": CSV}), {"Borva": [{}], "b": RECORDS}])
def test_of_several_tables_one_must_be_named(cells, content):
    message = refusal(cells, content)
    assert "`sheet`" in message and "Borva" not in message
    assert cells(content, sheet="b") == CELLS


@pytest.mark.parametrize("pack", [gzip.compress, lzma.compress, lambda inside: zipped({"a.csv": inside})])
def test_the_limit_on_unpacked_size_is_held(cells, monkeypatch, pack):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 5_000)
    assert "unpacks to more" in refusal(cells, pack(CSV * 1_000))
    assert "too large" in refusal(cells, RECORDS * 1_000)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(CSV)[:-6], "cut short"),
        (zipped({"a.csv": CSV})[:-30], "cut short"),
        (zipped({}), "no table"),
        (gzip.compress(gzip.compress(gzip.compress(CSV))), "Unpack it first"),
        (b'[{"id": "Borva"},\n{"id": "Borva', "line 2"),
        (b'[{"id": 1, "id": "Borva"}]', "same key twice"),
        (b"[]", "empty"),
        ({"Borva": {"source": "lab"}}, "not a list of records"),
        (b'{"a":' * 200_000, "JSON"),
    ],
    ids=range(9),
)
def test_what_holds_no_whole_table_is_refused(cells, content, cause):
    message = refusal(cells, content)
    assert cause in message and "Borva" not in message


def test_nested_records_become_rows(cells):
    cases = [
        {"id": 2**70, "unit": {"id": "N"}, "tags": ["a", "b"], "notifications": [{"source": "lab"}, {"source": "gp"}]},
        {"id": 2.0, "unit": None, "notifications": []},
    ]
    assert cells(cases) == {
        "id": [str(2**70), str(2**70), "2"],
        "unit.id": ["N", "N", ""],
        "tags": ["a; b", "a; b", ""],
        "source": ["lab", "gp", ""],
    }


@pytest.mark.filterwarnings("ignore:.*epoch")
def test_dates_as_pandas_writes_them(cells):
    frame = pd.DataFrame({"day": pd.to_datetime(["2012-09-02", None]), "lab": [0, 0]})
    content = frame.to_json(orient="records", date_format="epoch").encode()
    assert cells(content) == {"day": ["2012-09-02", ""], "lab": ["0", "0"]}
