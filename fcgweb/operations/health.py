"""Answers for a load balancer."""

from collections.abc import Callable

from django.db import DatabaseError, InterfaceError
from django.http import HttpRequest, HttpResponse, JsonResponse

from fcgweb.celery import app
from fcgweb.models import Process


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
