import pytest

from fcg.errors import CaseError
from fcg.tables import workbooks
from fcg.tables.documents import read_json
from fcg.tables.history import with_history
from fcg.tables.text import FileError
from tests.support.workbooks import workbook

LOADS = [0.5, 12.25, -3.0, 1200.75]
CLEAN = "time,load\n0,0.5\n1,12.25\n2,-3\n3,1200.75\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def read(content, **spectrum):
    data = content.encode() if isinstance(content, str) else content
    return with_history({"unit": "MPa", **spectrum}, data)


SAME_AS_CLEAN = {
    "clean": CLEAN,
    "one column": "0.5\n12.25\n-3\n1200.75",
    "one column with decimal commas": "0,5\n12,25\n-3\n1200,75",
    "semicolons and decimal commas": GERMAN,
    "thousands separators": GERMAN.replace("1200", "1.200"),
    "quoted thousands": CLEAN.replace("1200.75", '"1,200.75"'),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "spaces and decimal commas": GERMAN.replace(";", "  "),
    "padded": CLEAN.replace(",", " , "),
    "a title": "Rig 7, test 12\nRate,100 Hz\n\n" + CLEAN,
    "comments": "# made by the rig\n" + CLEAN + "# end\n",
    "units in the header": CLEAN.replace("time,load", "Time (s),Stress [MPa]"),
    "a row of units": CLEAN.replace("load\n", "load\ns,MPa\n"),
    "time stamps": "when,load\n"
    + "".join(f"2022-11-04 09:20:0{n},{v}\n" for n, v in enumerate(LOADS)),
    "empty rows": CLEAN.replace("\n1,", "\n,\n\n1,"),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "a typeset minus": CLEAN.replace("-", "−"),
    "windows": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "xlsx": workbook([["Rig 7"], [], ["time", "load"], *enumerate(LOADS)], []),
    "old mac": CLEAN.replace("\n", "\r"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "code page": GERMAN.replace("load", "Lastgröße").encode("cp1252"),
}


@pytest.mark.parametrize("name", SAME_AS_CLEAN)
def test_saved_any_way(name):
    assert read(SAME_AS_CLEAN[name]) == {"unit": "MPa", "history": LOADS}


@pytest.mark.parametrize("column", ["Right (MPa)", "right", 3, "3"])
def test_choosing_a_column(column):
    assert read("t,Left (MPa),Right (MPa)\n0,1,5\n1,2,6\n", column=column)["history"] == [5, 6]


REFUSED = {
    "empty cell": (CLEAN.replace("12.25", ""), "Line 3 has no value"),
    "nan": (CLEAN.replace("12.25", "NaN"), "Line 3: “NaN”"),
    "nan first": ("nan\n1\n5\n2\n", "Line 1"),
    "spreadsheet error": ("1\n#N/A\n5\n2\n", "Line 2"),
    "overflow": ("1\n1e999\n5\n", "Line 2"),
    "a typo": ("1O\n2\n5\n3\n", "Line 1"),
    "a short spaced row": ("t load\n0 1\n5\n2 3\n3 4\n", "Line 3"),
    "decimal commas among commas": (CLEAN.replace("12.25", "12,25"), "Line 3"),
    "mixed marks": ("t;load\n0;1,5\n1;2.5\n", "Line 3"),
    "one column or two": ("1,5\n2,25\n3,75\n", "decimal comma, or two columns"),
    "decimals or thousands": ("t;load\n0;1.250\n1;2.500\n", "thousands separator"),
    "two loads": ("a,b\n1,2\n3,4\n", "which column"),
    "another unit": (CLEAN.replace("load", "load (kN)"), "is in kN"),
    "only a clock": ("time,load\n0,\n1,\n2,\n", "which column"),
    "a total": ("when,load\n9:00,1\n9:01,5\n9:02,2\nTotal,8\n", "Line 5 is marked “Total”"),
    "empty first cell": ("when,load\n9:00,\n9:01,5\n9:02,2\n", "Line 2 has no value"),
    "xlsx with a gap": (
        workbook([["t", "load"], [0, 1], [1, None], [2, 3], [3, 1]]),
        "Line 3 has no",
    ),
    "xlsx with two sheets": (workbook([[1], [2]], [[3], [4]]), "Several sheets"),
    "xlsx with far corners": (
        workbook([[1]], extra='<row><c r="XFD999999"><v>1</v></c></row>'),
        "spans",
    ),
    "a cut xlsx": (workbook([[1], [2]])[:300], "not a readable xlsx"),
    "nothing": ("\n\n", "no data"),
    "no numbers": ("a,b\nc,d\n", "no numbers"),
    "binary": (bytes(range(256)) * 4, "text"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refused_with_the_cause(name):
    content, words = REFUSED[name]
    with pytest.raises(CaseError, match=words):
        read(content)


def test_a_workbook_that_inflates_is_refused_unopened(monkeypatch):
    monkeypatch.setattr(workbooks, "MOST_INFLATED", 10**6)
    with pytest.raises(CaseError, match="unpacks to more than 1 MB"):
        read(workbook([[1], [2]], extra=" " * 10**6))


def test_a_gap_in_a_single_column_keeps_the_peak_and_warns():
    spectrum = read("load\n0\n9\n\n1\n4\n")
    assert spectrum["history"] == [0, 9, 1, 4]
    assert "line 4" in spectrum["caveat"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_json_in_any_unicode(encoding):
    assert read_json('{"name": "ΔK"}'.encode(encoding)) == {"name": "ΔK"}


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b'{"a": 1,}', "line 1"),
        (b'{"a": 1, "a": 2}', "twice"),
        (b"[" * 10**5, "nested"),
        (b'"\xb5"', "UTF-8"),
    ],
    ids=["syntax", "repeated", "deep", "code page"],
)
def test_bad_json(data, words):
    with pytest.raises(FileError, match=words):
        read_json(data)
