import signal
import sys
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from fcgweb import embedded
from fcgweb.celery import stopping


class Command(BaseCommand):
    help = "Recover lost jobs every few seconds, for a server that `serve` does not run."
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        if settings.CELERY_BROKER_URL.startswith("memory"):
            raise CommandError("Set REDIS_URL. Without it, `serve` sweeps.", returncode=2)
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        with suppress(KeyboardInterrupt), embedded.workers(0):
            stopping.wait()
