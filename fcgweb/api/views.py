"""The API's index, and its errors."""

from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.defaults import page_not_found
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, negotiation, views
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from fcg import CaseError
from fcgweb.jobs.admission import TooManyJobs


class Conflict(exceptions.APIException):
    status_code = 409


class AnyType(negotiation.DefaultContentNegotiation):
    """A download has one type, whatever the client says that it accepts."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, TooManyJobs):
        error = exceptions.Throttled(10, error.problems["case"][0])
    if isinstance(error, CaseError):
        return Response(error.problems, status=400)
    return views.exception_handler(error, context)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": "Not found."}, status=404)
    return page_not_found(request, exception)


@extend_schema(exclude=True)
class ApiRoot(views.APIView):
    def get(self, request: Request) -> Response:
        routes = {
            "materials": "api-material-list",
            "specimens": "api-specimen-list",
            "element-models": "api-elements-list",
            "spectra": "api-spectrum-list",
            "predictions": "api-prediction-list",
            "studies": "api-study-list",
            "comparisons": "api-comparison-list",
            "calibrations": "api-calibrate",
            "tests": "api-test-list",
            "fits": "api-fit-list",
            "previews": "api-preview",
            "schema": "schema",
            "docs": "api-docs",
        }
        return Response({name: reverse(route, request=request) for name, route in routes.items()})
