from typing import TYPE_CHECKING

from drf_spectacular.utils import extend_schema
from rest_framework import views
from rest_framework.request import Request
from rest_framework.response import Response

from fcg.lab.delays import DelayFit, DelayTests, fit_delays
from fcgweb.owned import signed_in
from predictions.api.serializers import WithNames
from predictions.library import UserLibrary

if TYPE_CHECKING:
    SubmittedDelayTests = DelayTests
else:

    class SubmittedDelayTests(WithNames, DelayTests):
        """Measured delays. Stored things may be given by name, as in a case."""


class CalibrationView(views.APIView):
    @extend_schema(request=SubmittedDelayTests, responses={200: DelayFit})
    def post(self, request: Request) -> Response:
        """Fit Führing and Seeger's P* and τ to measured delays. Nothing is stored."""
        return Response(fit_delays(request.data, UserLibrary(signed_in(request))).document())
