import pytest

from predictions import submission
from predictions.models import Comparison, Prediction
from tests.support.cases import PANEL, plate

SUBMISSIONS = {
    "predictions": plate(),
    "studies": {"kind": "inspection", "detectable_crack": 2, "case": plate()},
    "element-models": {"specimen": PANEL},
}


@pytest.mark.parametrize("route", SUBMISSIONS)
def test_a_full_queue_refuses_only_its_user_until_a_job_ends(api, bob, settings, route):
    settings.JOB_QUEUE_LIMIT = 1
    first = api.post("/api/v1/predictions/", plate()).json()
    refused = api.post(f"/api/v1/{route}/", SUBMISSIONS[route])
    assert (refused.status_code, refused.headers["Retry-After"]) == (429, "10")
    assert "1 unfinished" in refused.text
    assert submission.submit(bob, plate()).status == "queued"
    api.post(first["url"] + "cancel/")
    assert api.post(f"/api/v1/{route}/", SUBMISSIONS[route]).status_code == 202


def test_a_comparison_past_the_rate_leaves_nothing_behind(site, alice, broker, settings):
    settings.JOB_SUBMIT_LIMIT = 2
    source = submission.submit(alice, plate())
    broker.deliver()
    assert "2 jobs a minute" in site.post(f"/predictions/{source.pk}/compare/", follow=True).text
    assert (Prediction.objects.count(), Comparison.objects.count()) == (1, 0)
