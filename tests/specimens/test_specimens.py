import pytest

from specimens.models import Specimen
from tests.support.cases import PANEL, panel

FORM = {"name": "Panel", "specimen": "own:middle_tension", "specimen.thickness": "3"}


def test_the_form_saves_edits_and_deletes(site, alice):
    site.post("/specimens/new/", FORM | {"specimen.width": "4 in"})
    row = Specimen.objects.get(owner=alice)
    assert row.definition["width"] == pytest.approx(101.6)
    assert 'value="101.6' in site.get(f"/specimens/{row.pk}/").text
    refused = site.post(f"/specimens/{row.pk}/", FORM | {"specimen.width": "wide", "name": ""})
    assert set(refused.context["typed"].problems) == {"name", "specimen.width"}
    assert 'value="wide"' in refused.text
    site.post(f"/specimens/{row.pk}/delete/")
    assert not Specimen.objects.filter(owner=alice).exists()


def test_a_prediction_keeps_its_copy_of_a_stored_specimen(api):
    stored = api.post("/api/v1/specimens/", {"name": "Panel", "definition": PANEL}).json()
    prediction = api.post("/api/v1/predictions/", panel(specimen=stored["id"])).json()
    assert api.patch(stored["url"], {"definition": {**PANEL, "width": 60}}).status_code == 200
    assert api.delete(stored["url"]).status_code == 204
    assert api.get(prediction["url"]).json()["case"]["specimen"] == PANEL


def test_the_api_refuses_bad_specimens(api):
    bad = {"name": "Panel", "definition": {**PANEL, "width": 0}}
    assert list(api.post("/api/v1/specimens/", bad).json()) == ["definition.width"]
    assert list(api.post("/api/v1/specimens/", {**bad, "owner": 1}).json()) == ["owner"]


def test_stock_specimens_are_filtered_and_read_only(api):
    rings = api.get("/api/v1/specimens/?kind=ciet&stock=true").json()["results"]
    assert [ring["definition"]["thickness"] for ring in rings] == [5, 7.85, 15]
    assert api.delete(rings[0]["url"]).status_code == 403
    assert api.patch(rings[0]["url"], {"name": "Mine"}).status_code == 403
