"""Following a job from its page."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django_htmx.http import HttpResponseClientRefresh

from fcgweb.models import Job


def progress(request: HttpRequest, pk: UUID, model: type[Job]) -> HttpResponse:
    """Reloads the page when the job has ended."""
    job = get_object_or_404(
        model._default_manager.only("status", "progress"), pk=pk, owner=request.user
    )
    return (
        render(request, "fcgweb/progress.html", {"job": job})
        if job.unfinished
        else HttpResponseClientRefresh()
    )
