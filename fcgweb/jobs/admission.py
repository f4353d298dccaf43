"""How much one user may queue."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.utils import timezone

from fcg import CaseError
from fcgweb.jobs.queue import job_models
from fcgweb.models import UNFINISHED


class TooManyJobs(CaseError):
    """A form shows it like any other problem, and so keeps what was typed."""


def admit(user: User) -> None:
    """Requests that arrive together may each pass a limit by one job."""
    models: list[Any] = [model for model in job_models() if not model.is_part]
    own = [model.objects.filter(owner=user) for model in models]
    most = settings.JOB_QUEUE_LIMIT
    if sum(jobs.filter(status__in=UNFINISHED).count() for jobs in own) >= most:
        raise TooManyJobs(
            {"case": f"You may have {most:,} unfinished jobs. Wait for some, or cancel them."}
        )
    most, since = settings.JOB_SUBMIT_LIMIT, timezone.now() - timedelta(minutes=1)
    if sum(jobs.filter(created__gt=since).count() for jobs in own) >= most:
        raise TooManyJobs({"case": f"You may submit {most:,} jobs a minute. Try again shortly."})
