import pytest
from django.test import Client
from rest_framework.test import APIClient

from predictions import submission
from tests.support.cases import plate


@pytest.fixture
def prediction(alice, broker):
    row = submission.submit(alice, plate(name="Wing skin"))
    broker.deliver()
    return row.pk


@pytest.fixture
def colleague(bob):
    """Bob's browser and his program."""
    browser, program = Client(), APIClient()
    browser.force_login(bob)
    program.force_authenticate(bob)
    return browser, program


def test_a_reader_reads_until_it_is_taken_back(site, colleague, prediction):
    browser, page, route = (
        colleague[0],
        f"/predictions/{prediction}/",
        f"/api/v1/predictions/{prediction}/",
    )
    reading = [page, f"{page}files/result.json", route, f"{route}csv/"]
    lists = ["/predictions/?shared", "/api/v1/predictions/shared/"]
    for names, status in (("bob, alice", 200), ("", 404)):
        site.post(f"{page}share/", {"readers": names})
        assert [browser.get(path).status_code for path in reading] == [status] * 4
        assert ["Wing skin" in browser.get(path).text for path in lists] == [status == 200] * 2


def test_a_reader_changes_nothing(api, colleague, prediction):
    (browser, program), page = colleague, f"/predictions/{prediction}/"
    route = f"/api/v1{page}"
    assert api.put(f"{route}readers/", {"readers": ["bob"]}).json() == {"readers": ["bob"]}
    assert "Delete" not in browser.get(page).text
    answers = [
        *(browser.post(f"{page}{end}/") for end in ("share", "cancel", "delete", "compare")),
        *(program.post(f"{route}{end}/") for end in ("cancel", "compare")),
        program.put(f"{route}readers/", {"readers": []}),
        program.get(f"{route}readers/"),
        program.delete(route),
    ]
    assert {answer.status_code for answer in answers} == {404}


def test_an_unknown_name_changes_nothing_and_stays_in_the_form(site, api, bob, prediction):
    page = site.post(f"/predictions/{prediction}/share/", {"readers": "bob, bbo"}).text
    assert "no user named “bbo”" in page and 'value="bob, bbo"' in page
    assert api.get(f"/api/v1/predictions/{prediction}/readers/").json() == {"readers": []}
