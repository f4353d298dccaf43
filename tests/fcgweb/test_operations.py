from datetime import timedelta

from django.utils import timezone

from fcgweb.models import Process
from fcgweb.operations import presence
from predictions import submission
from tests.support.cases import plate


def test_a_probe_needs_no_sign_in_host_or_tls(client, stock, settings):
    settings.SECURE_SSL_REDIRECT = True
    assert client.get("/ready/", headers={"Host": "probe"}).json()["database"] is True


def test_the_queue_page_counts_jobs_and_misses_workers(admin_client, site, alice):
    submission.submit(alice, plate())
    presence.note(slots=2, sweeps=True)
    page = admin_client.get("/queue/")
    assert page.context["kinds"]["prediction"]["queued"] == 1
    assert "No worker" not in page.text
    Process.objects.update(seen=timezone.now() - timedelta(minutes=1))
    page = admin_client.get("/queue/")
    assert "No worker" in page.text and "Gone" in page.text
    assert site.get("/queue/").status_code == 403


def test_pages_allow_no_inline_script(site):
    policy = site.get("/").headers["Content-Security-Policy"]
    assert "default-src 'self';" in policy + ";" and "script-src" not in policy
