from django.conf import settings

from fcgweb.celery import app
from predictions.jobs import queue, worker


@app.task(name=queue.RUN_TASK)
def run(prediction_id: str) -> None:
    worker.execute(prediction_id)


@app.task(name=settings.SWEEP_TASK)
def sweep(republish_all: bool = False) -> None:
    queue.sweep(republish_all=republish_all)
