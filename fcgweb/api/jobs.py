"""What the routes of every kind of job share."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from fcgweb.api.views import Conflict
from fcgweb.jobs import queue
from fcgweb.models import Job, Status
from fcgweb.owned import NewName, rename

JOB_FIELDS = (
    "id",
    "url",
    "page",
    "name",
    "status",
    "progress",
    "error",
    "created",
    "started",
    "finished",
)


class JobSerializer(serializers.ModelSerializer[Any]):
    error = serializers.SerializerMethodField()

    def get_error(self, job: Job) -> str | None:
        return job.error or None


class JobViewSet(
    mixins.ListModelMixin,
    mixins.RetrieveModelMixin,
    mixins.DestroyModelMixin,
    viewsets.GenericViewSet[Any],
):
    search_fields = ["name"]
    cancel_job: Any = staticmethod(queue.cancel)

    def accepted(self, job: Job) -> Response:
        data = self.get_serializer(job).data
        return Response(data, status=202, headers={"Location": data["url"]})

    @extend_schema(request=NewName)
    @action(["post"], detail=True)
    def rename(self, request: Request, pk: str) -> Response:
        """Change its name. What it holds stays as it was submitted."""
        rename(job := self.get_object(), request.data)
        return Response(self.get_serializer(job).data)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def cancel(self, request: Request, pk: str) -> Response:
        """Cancel it. One that has already succeeded or failed answers 409."""
        job = self.get_object()
        self.cancel_job(type(job), job.pk)
        job.refresh_from_db()
        if job.status != Status.CANCELLED:
            raise Conflict(f"It has already {job.status}.")
        return Response(self.get_serializer(job).data)
