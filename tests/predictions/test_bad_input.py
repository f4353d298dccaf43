"""The form, the API and the command give the same message for the same mistake."""

import json
from html import escape

import pytest
from django.core.management import CommandError, call_command

from predictions.forms.case import case_values
from predictions.models import Prediction
from tests.support.bad_cases import BAD_CASES

# A form has no way to say these, or reads them as the text of a table.
NOT_IN_THE_FORM = {
    *("unknown field", "unknown nested field", "unknown kind", "a flag for a number", "nan"),
    *("overload placed twice", "scaled blocks", "nan in a history"),
}


def as_form(case):
    own = {"material": "own:material"} if isinstance(case["material"], dict) else {}
    return case_values(case) | own


@pytest.mark.parametrize("name", BAD_CASES)
def test_alike_everywhere(name, api, site, tmp_path):
    case, field, words = BAD_CASES[name]
    refused = api.post("/api/v1/predictions/", json.dumps(case), content_type="application/json")
    assert refused.status_code == 400
    message = refused.json()[field][0]
    assert words in message

    (tmp_path / "case.json").write_text(json.dumps(case))
    with pytest.raises(CommandError) as raised:
        call_command("predict", tmp_path / "case.json")
    assert raised.value.returncode == 2
    assert f"{field}: {message}" in str(raised.value)

    if name not in NOT_IN_THE_FORM:
        page = site.post("/predictions/new/", as_form(case)).text
        assert page.count(escape(message)) >= 2, "once in the summary and once beside the field"
    assert not Prediction.objects.exists()


@pytest.mark.parametrize(
    ("spectrum", "words"),
    [
        ({"file": "missing.csv"}, "spectrum.file: Cannot read"),
        ({"file": 3}, "spectrum.file: File must be a path"),
        ({"file": "loads.csv", "column": "c"}, "spectrum.column: There is no column “c”"),
        ({"file": "loads.csv", "history": [1, 2]}, "not both"),
    ],
)
def test_a_bad_history_file(stock, tmp_path, spectrum, words):
    (tmp_path / "loads.csv").write_text("a,b\n1,2\n")
    (tmp_path / "case.json").write_text(json.dumps({"spectrum": spectrum}))
    with pytest.raises(CommandError, match=words):
        call_command("predict", tmp_path / "case.json")
