from typing import TYPE_CHECKING, Any, get_args

import django_filters
from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, extend_schema, extend_schema_field
from rest_framework import exceptions, mixins, negotiation, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from fcg import Case, Result
from fcg.case import AnyLaw, AnySpecimen
from fcg.loading.spectrum import Spectrum
from fcg.material import Material
from fcg.result import StopReason
from fcgweb.api.documents import BAD_INPUT, DocumentField
from fcgweb.owned import signed_in
from predictions import downloads
from predictions.examples import examples
from predictions.jobs import queue
from predictions.models import Prediction, Status

if TYPE_CHECKING:
    SubmittedCase = Case
else:

    class SubmittedCase(Case):
        """A case, in which stored things may be given by name. Bare numbers are in mm, MPa or
        MPa√m, and a string carries its own unit."""

        material: str | Material
        """A material's slug, or its properties."""
        law: str | AnyLaw | None = None
        """The slug of one of the material's laws, or a law. If absent, the material's default."""
        specimen: int | str | AnySpecimen
        """A stored specimen's id or slug, or a specimen."""
        spectrum: int | str | Spectrum
        """A stored spectrum's id, or a spectrum."""


@extend_schema_field(Case)  # type: ignore[arg-type]
class CaseField(DocumentField):
    pass


@extend_schema_field(Result)  # type: ignore[arg-type]
class ResultField(DocumentField):
    pass


class PredictionSummarySerializer(serializers.ModelSerializer[Prediction]):
    url = serializers.HyperlinkedIdentityField("api-prediction-detail")
    page = serializers.HyperlinkedIdentityField("prediction", help_text="Its page in the browser.")
    error = serializers.SerializerMethodField()
    stop_reason = serializers.SerializerMethodField()

    class Meta:
        model = Prediction
        fields = [
            *("id", "url", "page", "name", "material", "status", "progress", "error"),
            *("life_cycles", "delay_cycles", "stop_reason", "warning_count"),
            *("created", "started", "finished"),
        ]

    def get_error(self, prediction: Prediction) -> str | None:
        return prediction.error or None

    def get_stop_reason(self, prediction: Prediction) -> str | None:
        return prediction.stop_reason or None


class PredictionSerializer(PredictionSummarySerializer):
    case = CaseField(read_only=True)
    result = ResultField(read_only=True, allow_null=True)

    class Meta(PredictionSummarySerializer.Meta):
        fields = [*PredictionSummarySerializer.Meta.fields, "case", "result"]


class PredictionFilter(django_filters.FilterSet):
    status = django_filters.MultipleChoiceFilter(choices=Status.choices, distinct=False)
    stop_reason = django_filters.ChoiceFilter(choices=[(r, r) for r in get_args(StopReason)])
    material = django_filters.CharFilter(lookup_expr="iexact")
    created = django_filters.IsoDateTimeFromToRangeFilter()
    ordering = django_filters.OrderingFilter(fields=["created", "life_cycles", "name"])


class Conflict(exceptions.APIException):
    status_code = 409


class _AnyType(negotiation.DefaultContentNegotiation):
    """A download has one type, whatever the client says that it accepts."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class PredictionViewSet(
    mixins.ListModelMixin,
    mixins.RetrieveModelMixin,
    mixins.DestroyModelMixin,
    viewsets.GenericViewSet[Prediction],
):
    """Your predictions, newest first."""

    queryset = Prediction.objects.none()
    filterset_class = PredictionFilter
    search_fields = ["name"]

    def get_queryset(self) -> QuerySet[Prediction]:
        own = Prediction.objects.filter(owner=signed_in(self.request))
        return own.brief() if self.action == "list" else own

    def get_serializer_class(self) -> type[PredictionSummarySerializer]:
        return PredictionSummarySerializer if self.action == "list" else PredictionSerializer

    @extend_schema(
        request=SubmittedCase,
        responses={202: PredictionSerializer, 400: BAD_INPUT},
        examples=[
            OpenApiExample(case["name"], case, request_only=True) for case in examples().values()
        ],
    )
    def create(self, request: Request) -> Response:
        """Queue a case. Poll the `url` of the answer until its `status` is final."""
        data = self.get_serializer(queue.submit(signed_in(request), request.data)).data
        return Response(data, status=202, headers={"Location": data["url"]})

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def cancel(self, request: Request, pk: str) -> Response:
        """Cancel a prediction. One that has already succeeded or failed answers 409."""
        queue.cancel(self.get_object().pk)
        prediction = self.get_object()
        if prediction.status != Status.CANCELLED:
            raise Conflict(f"This prediction has already {prediction.status}.")
        return Response(self.get_serializer(prediction).data)

    @extend_schema(responses={(200, "text/csv"): OpenApiTypes.STR})
    @action(["get"], detail=True, content_negotiation_class=_AnyType)
    def csv(self, request: Request, pk: str) -> HttpResponse:
        """The result's curve, and the baseline's if it differs."""
        return downloads.download(self.get_object(), "curves.csv")
