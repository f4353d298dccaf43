from django.core.exceptions import PermissionDenied
from django.db.models import Count, Min, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from fcgweb.jobs.queue import job_models
from fcgweb.models import UNFINISHED, Status
from fcgweb.operations import presence
from fcgweb.operations.health import broker_answers


def queue(request: HttpRequest) -> HttpResponse:
    if not request.user.is_staff:
        raise PermissionDenied
    waiting = Q(status=Status.QUEUED)
    kinds = {
        model._meta.verbose_name: model._default_manager.filter(status__in=UNFINISHED).aggregate(
            queued=Count("pk", waiting), running=Count("pk", ~waiting), oldest=Min("created")
        )
        for model in job_models()
    }
    processes = presence.processes()
    alive = processes.filter(Q(alive=True))
    context = {
        "kinds": kinds,
        "processes": processes,
        "broker": broker_answers(),
        "working": alive.filter(slots__gt=0).exists(),
        "sweeping": alive.filter(sweeps=True).exists(),
    }
    return render(request, "fcgweb/queue.html", context)
