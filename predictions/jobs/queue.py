"""Putting predictions in the queue, taking them out, and recovering those that were lost."""

import logging
from collections.abc import Mapping
from datetime import timedelta
from functools import partial
from uuid import UUID

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q
from django.db.models.functions import Now
from django.utils import timezone

from fcg import Case, CaseError
from fcg.resolve import resolve
from fcgweb.celery import app
from predictions import spectra
from predictions.library import UserLibrary
from predictions.models import UNFINISHED, Comparison, Prediction, Status

logger = logging.getLogger(__name__)

RUN_TASK = "predictions.run"
_PUBLISHED_PER_SWEEP = 200


def submit(user: User, document: object) -> Prediction:
    """Queue a case. A bad one raises CaseError, and nothing is stored."""
    try:
        spectra.refuse_paths(document.get("spectrum") if isinstance(document, Mapping) else None)
    except CaseError as error:
        raise error.under("spectrum") from None
    return enqueue(user, resolve(document, UserLibrary(user)))


def enqueue(user: User, case: Case, comparison: Comparison | None = None) -> Prediction:
    prediction = Prediction.objects.create(
        owner=user,
        name=case.name or _title(case),
        comparison=comparison,
        material=case.material.name,
        interaction=case.interaction.label,
        case=case.document(),
    )
    transaction.on_commit(partial(publish, prediction.pk))
    return prediction


def _title(case: Case) -> str:
    parts = case.material.name, case.specimen.title, spectra.summary(case.spectrum)
    return " · ".join(filter(None, parts))[:300]


def publish(prediction_id: UUID) -> bool:
    """Tell the workers. If the broker is down, the row stays queued for the sweep."""
    try:
        app.send_task(RUN_TASK, [str(prediction_id)])
    except Exception as error:  # Each transport raises its own.
        logger.warning("Prediction %s stays queued: the broker said %r.", prediction_id, error)
        return False
    Prediction.objects.filter(pk=prediction_id, status=Status.QUEUED).update(
        published=timezone.now()
    )
    return True


def cancel(prediction_id: UUID) -> bool:
    """End a prediction that has not ended. Its worker finds out when it renews its lease."""
    unfinished = Prediction.objects.filter(pk=prediction_id, status__in=UNFINISHED)
    return bool(unfinished.update(status=Status.CANCELLED, finished=timezone.now(), lease=None))


def sweep(*, republish_all: bool = False) -> None:
    """Requeue predictions whose worker has gone, and publish again those that may be lost."""
    # Leases go by the database's clock, which all hosts share.
    abandoned = Prediction.objects.filter(status=Status.RUNNING, lease_expires__lt=Now())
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

    queued = Prediction.objects.filter(status=Status.QUEUED).order_by("created")
    if not republish_all:
        stale = timezone.now() - timedelta(seconds=settings.JOB_REPUBLISH_SECONDS)
        queued = queued.filter(Q(published=None) | Q(published__lt=stale))[:_PUBLISHED_PER_SWEEP]
    for prediction_id in list(queued.values_list("pk", flat=True)):
        if not publish(prediction_id):
            return
