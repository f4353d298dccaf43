"""Celery imports this in every worker."""

from typing import Any

from celery.signals import worker_ready

from fcgweb.operations import presence


@worker_ready.connect
def announce(sender: Any, **details: Any) -> None:
    presence.announce(slots=sender.controller.concurrency, sweeps=False)
