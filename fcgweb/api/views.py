"""The API's index, and its errors."""

from collections.abc import Iterator
from typing import Any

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
    if isinstance(error, exceptions.ValidationError):
        # The search filter, for one, names no field.
        named = error.detail if isinstance(error.detail, dict) else {"request": error.detail}
        return Response(dict(_by_path(named)), status=400)
    return views.exception_handler(error, context)


def _by_path(messages: dict[Any, Any], path: str = "") -> Iterator[tuple[str, list[str]]]:
    for name, said in messages.items():
        if isinstance(said, dict):
            yield from _by_path(said, f"{path}{name}.")
        else:
            yield f"{path}{name}", said if isinstance(said, list) else [said]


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
