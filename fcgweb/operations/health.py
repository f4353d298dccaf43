"""Answers for a load balancer, and for programs while the database is away."""

import logging
from collections.abc import Callable

from django.db import DatabaseError, InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse

from fcgweb.celery import app
from fcgweb.models import Process

logger = logging.getLogger(__name__)


def database_answers() -> bool:
    try:
        Process.objects.exists()
    except (DatabaseError, InterfaceError):
        return False
    return True


def broker_answers() -> bool:
    try:
        with app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
    except Exception:  # Each transport raises its own.
        return False
    return True


class HealthMiddleware:
    """It comes first, since a probe names neither an allowed host nor HTTPS."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self._get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if request.path == "/health/":
            return JsonResponse({"alive": True})
        if request.path == "/ready/":
            # Jobs are accepted without the broker, so only the database decides.
            parts = {"database": database_answers(), "broker": broker_answers()}
            return JsonResponse(parts, status=200 if parts["database"] else 503)
        return self._get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, OperationalError) or not request.path.startswith("/api/"):
            return None
        logger.error("The database failed during %s %s: %r", request.method, request.path, error)
        detail = {"detail": "The database is not available. Try again shortly."}
        return JsonResponse(detail, status=503, headers={"Retry-After": "5"})
