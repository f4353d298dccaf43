import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support.cases import PANEL, SURFACE, panel
from tests.support.stepping import step_through

MODELS = "/api/v1/element-models/"


def test_a_calibration_becomes_a_specimen_with_the_same_life(api, site, broker):
    queued = api.post(MODELS, {"specimen": PANEL, "fineness": 1}).json()
    assert "it is queued" in api.post(queued["url"] + "save/").text
    broker.deliver()
    assert api.get(queued["url"]).json()["status"] == "succeeded"
    assert 'id="calibration"' in site.get(queued["page"]).text

    saved = api.post(queued["url"] + "save/").json()
    prediction = api.post("/api/v1/predictions/", panel(specimen=saved["id"])).json()
    broker.deliver()
    life = api.get(prediction["url"]).json()["result"]["life_cycles"]
    assert life == pytest.approx(step_through(panel())[0], rel=0.02)


def test_a_calibration_can_be_cancelled(api, broker):
    queued = api.post(MODELS, {"specimen": "virkler-mt"}).json()
    api.post(queued["url"] + "cancel/")
    broker.deliver()
    assert api.get(queued["url"]).json()["status"] == "cancelled"


def test_the_kinds_that_can_be_modelled_are_named(api):
    assert "compact_tension" in api.post(MODELS, {"specimen": SURFACE}).text


def test_a_table_of_factors_is_uploaded_in_its_own_units(api):
    file = SimpleUploadedFile("y.csv", b"a (in);Y\n0,1;1,12\n0,5;1,5\n")
    sent = {"name": "Lug", "definition": '{"kind": "tabulated"}', "file": file}
    points = api.post("/api/v1/specimens/", sent, format="multipart").json()["definition"]["points"]
    assert [(point["crack"], point["factor"]) for point in points] == [
        pytest.approx(row) for row in ((2.54, 1.12), (12.7, 1.5))
    ]
