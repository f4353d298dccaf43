"""What a worker does with a prediction's id."""

import logging
import time

from django.conf import settings

import fcg
from fcgweb.celery import stopping
from predictions.jobs.lease import Lease
from predictions.models import Prediction, Status

logger = logging.getLogger(__name__)


class _Interrupted(Exception):
    pass


class _TooSlow(Exception):
    pass


def execute(prediction_id: str) -> None:
    """Run a prediction, unless another worker has it or it has ended."""
    lease = Lease(prediction_id)
    if stopping.is_set() or not lease.claim():
        return
    deadline = time.monotonic() + settings.JOB_TIME_LIMIT

    def report(progress: float) -> None:
        lease.progress = progress
        if lease.lost or stopping.is_set():
            raise _Interrupted
        if time.monotonic() > deadline:
            raise _TooSlow

    document = Prediction.objects.filter(pk=prediction_id).values_list("case", flat=True).first()
    try:
        with lease.renewing():
            result = fcg.predict(fcg.Case.parse(document), progress=report)
    except _Interrupted:
        lease.give_back()
    except _TooSlow:
        limit = settings.JOB_TIME_LIMIT
        lease.finish(Status.FAILED, error=f"The prediction ran past the time limit of {limit:g} s.")
    except fcg.CaseError as error:
        lease.finish(Status.FAILED, error=str(error))
    except Exception as error:
        logger.exception("Prediction %s failed.", prediction_id)
        message = f"The calculation failed ({type(error).__name__}). The worker's log has details."
        lease.finish(Status.FAILED, error=message)
    else:
        lease.finish(
            Status.SUCCEEDED,
            progress=1,
            result=result.document(),
            life_cycles=result.life_cycles,
            delay_cycles=result.delay_cycles,
            stop_reason=result.stop_reason,
            warning_count=len(result.warnings),
        )
