import copy
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from materials.models import Law, Material


def imported(client, document, **more):
    file = SimpleUploadedFile("materials.json", json.dumps(document).encode())
    return client.post("/materials/", {"file": file, **more})


def test_everything_survives_the_round_trip(admin_client):
    exported = admin_client.get("/materials/materials.json").json()
    Material.objects.all().delete()
    assert imported(admin_client, exported).status_code == 302
    assert admin_client.get("/materials/materials.json").json() == exported


def test_replacing_is_asked_for_and_removes_nothing(admin_client, api):
    document = api.get("/api/v1/materials/2024-t3/export/").json()
    laws = document["materials"][0]["laws"]
    count, laws[0]["definition"]["m"] = len(laws), 2.75
    del laws[1:]
    assert "already a material" in imported(admin_client, document).text
    imported(admin_client, document, replace="on")
    stored = Material.objects.get(slug="2024-t3").current_laws()
    assert (len(stored), stored[0].definition["m"]) == (count, 2.75)
    assert stored[0].history.last().definition["m"] == 2.7


@pytest.mark.parametrize(
    ("part", "changes", "path"),
    [
        ("material", {"slug": "No Slug"}, "slug"),
        ("properties", {"sources": {}}, "properties.sources.yield_strength"),
        ("law", {"source": ""}, "laws.0.source"),
        ("law", {"k_unit": None}, "laws.0.definition.k_unit"),
    ],
)
def test_one_bad_material_stops_the_whole_import(api, alice, part, changes, path):
    good = api.get("/api/v1/materials/7020-t7/export/").json()["materials"][0] | {"slug": "good"}
    bad = copy.deepcopy(good) | {"slug": "bad"}
    parts = {"material": bad, "properties": bad["properties"], "law": bad["laws"][0]["definition"]}
    parts[part].update(changes)
    assert api.post("/api/v1/materials/", {"materials": [good]}).status_code == 403
    alice.is_staff = True
    alice.save()
    count = Law.objects.count()
    assert (
        f"materials.1.{path}" in api.post("/api/v1/materials/", {"materials": [good, bad]}).json()
    )
    assert Law.objects.count() == count
    assert api.post("/api/v1/materials/", {"materials": [good]}).json() == ["good"]


def test_only_staff_import_in_the_browser(site):
    assert imported(site, {}).status_code == 403


def test_a_materials_page_plots_each_law_at_its_ratios(site):
    for material in Material.objects.all():
        laws = site.get(f"/materials/{material.slug}/").context["laws"]
        assert all(plot.figure["data"][0]["x"] for *_, plot in laws)
    forman = site.get("/materials/2024-t3/").context["laws"][0][-1].figure["data"]
    assert [trace["name"] for trace in forman] == ["R = 0", "R = 0.3", "R = 0.5", "R = 0.7"]
    k, rate = forman[2]["x"][20], forman[2]["y"][20]
    assert rate == pytest.approx(7.13e-6 * k**2.7 / (0.5 * 71.3 - k))
