"""Publishing jobs, cancelling them, and recovering those that were lost."""

import logging
from collections.abc import Sequence
from datetime import timedelta
from functools import partial

from django.apps import apps
from django.conf import settings
from django.db import transaction
from django.db.models import Q
from django.db.models.functions import Now
from django.utils import timezone

from fcgweb.celery import app
from fcgweb.models import UNFINISHED, Job, JobId, Status

logger = logging.getLogger(__name__)

_PUBLISHED_PER_SWEEP = 200


def job_models() -> list[type[Job]]:
    return [model for model in apps.get_models() if issubclass(model, Job)]


def task_name(model: type[Job]) -> str:
    """Each kind of job has a task of this name, which takes an id."""
    return f"{model._meta.label_lower}.run"


def publish_on_commit(job: Job) -> None:
    transaction.on_commit(partial(publish, type(job), [job.pk]))


def publish(model: type[Job], ids: Sequence[JobId]) -> bool:
    """Tell the workers. If the broker is down, the rows stay queued for the sweep."""
    for start in range(0, len(ids), _PUBLISHED_PER_SWEEP):
        batch = ids[start : start + _PUBLISHED_PER_SWEEP]
        try:
            for pk in batch:
                app.send_task(task_name(model), [str(pk)])
        except Exception as error:  # Each transport raises its own.
            logger.warning("Job %s stays queued: the broker said %r.", pk, error)
            return False
        queued = model._default_manager.filter(pk__in=batch, status=Status.QUEUED)
        queued.update(published=timezone.now())
    return True


def cancel(model: type[Job], pk: JobId) -> bool:
    """End a job that has not ended. Its worker finds out when it renews its lease."""
    unfinished = model._default_manager.filter(pk=pk, status__in=UNFINISHED)
    return bool(unfinished.update(status=Status.CANCELLED, finished=timezone.now(), lease=None))


def sweep(*, republish_all: bool = False) -> None:
    """Requeue jobs whose worker has gone, and publish again those that may be lost."""
    for model in job_models():
        _recover(model)
    for model in job_models():
        queued = model._default_manager.filter(status=Status.QUEUED).order_by("created")
        if not republish_all:
            lost = Q(published=None)
            running = model._default_manager.filter(status=Status.RUNNING)
            if not (model.is_part and running.exists()):
                wait = timedelta(seconds=settings.JOB_REPUBLISH_SECONDS)
                lost |= Q(published__lt=timezone.now() - wait)
            queued = queued.filter(lost)[:_PUBLISHED_PER_SWEEP]
        if not publish(model, list(queued.values_list("pk", flat=True))):
            return


def _recover(model: type[Job]) -> None:
    # Leases go by the database's clock, which all hosts share.
    abandoned = model._default_manager.filter(status=Status.RUNNING, lease_expires__lt=Now())
    if abandoned.exists():
        abandoned.filter(attempts__gte=settings.JOB_ATTEMPTS).update(
            status=Status.FAILED,
            error=f"The worker was lost in each of {settings.JOB_ATTEMPTS} attempts. The case may "
            "need more memory than it has.",
            finished=timezone.now(),
            lease=None,
        )
        abandoned.filter(attempts__lt=settings.JOB_ATTEMPTS).update(
            status=Status.QUEUED, progress=0, published=None, lease=None
        )
