"""Workers and sweeps say that they are alive: in the database, and in a file for a health check."""

import logging
import os
import socket
import threading
from datetime import timedelta

from django.conf import settings
from django.db import DatabaseError, InterfaceError, connections
from django.db.models import ExpressionWrapper, Q, QuerySet
from django.db.models.fields import BooleanField
from django.db.models.functions import Now

from fcgweb.celery import stopping
from fcgweb.models import Process

logger = logging.getLogger(__name__)

_EVERY_SECONDS = 10
_FORGOTTEN = timedelta(days=1)


def announce(*, slots: int, sweeps: bool) -> None:
    """From now until this process stops."""
    threading.Thread(target=_repeat, args=(slots, sweeps), name="presence", daemon=True).start()


def note(slots: int, sweeps: bool) -> None:
    values = {"slots": slots, "sweeps": sweeps, "seen": Now()}
    Process.objects.update_or_create(name=f"{socket.gethostname()}:{os.getpid()}", defaults=values)
    Process.objects.filter(seen__lt=Now() - _FORGOTTEN).delete()
    (settings.DATA_DIR / "alive").touch()


def processes() -> QuerySet[Process]:
    """Each has `alive`, which is false after three missed notes."""
    recent = Q(seen__gt=Now() - timedelta(seconds=3 * _EVERY_SECONDS))
    return Process.objects.annotate(alive=ExpressionWrapper(recent, BooleanField()))


def _repeat(slots: int, sweeps: bool) -> None:
    while not stopping.is_set():
        try:
            note(slots, sweeps)
        except (DatabaseError, InterfaceError, OSError) as error:
            logger.warning("Could not note that this process is alive: %r", error)
        finally:
            connections.close_all()
        stopping.wait(_EVERY_SECONDS)
