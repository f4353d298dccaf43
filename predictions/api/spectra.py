from typing import Any

from django.db.models import QuerySet
from rest_framework import parsers, serializers, viewsets

import fcg.loading.spectrum as loading
from fcgweb.api.documents import StrictSerializer, document_field
from fcgweb.api.parsing import DocumentParser
from fcgweb.files import read_upload
from fcgweb.owned import signed_in
from predictions.models import Spectrum
from predictions.spectra import stored_values


class SpectrumSummarySerializer(StrictSerializer):
    url = serializers.HyperlinkedIdentityField("api-spectrum-detail")

    class Meta:
        model = Spectrum
        fields = ["id", "url", "name", "summary", "format_version", "updated"]


class SavedSpectrumSerializer(SpectrumSummarySerializer):
    definition = document_field(loading.Spectrum)
    file = serializers.FileField(
        write_only=True,
        required=False,
        help_text="In a multipart request: a table that holds the history or the blocks. "
        "`definition` is then "
        "JSON text, and may name the `column`.",
    )

    class Meta(SpectrumSummarySerializer.Meta):
        fields = [*SpectrumSummarySerializer.Meta.fields, "definition", "file"]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        upload = read_upload(attrs.pop("file")) if "file" in attrs else None
        if "definition" in attrs:
            return attrs | stored_values(attrs["definition"], "definition", upload)
        if upload is not None:
            raise serializers.ValidationError({"definition": "A file needs a definition with it."})
        return attrs


class SpectrumViewSet(viewsets.ModelViewSet[Spectrum]):
    """Your saved spectra. A case names one by its `id`."""

    queryset = Spectrum.objects.none()
    parser_classes = [DocumentParser, parsers.MultiPartParser]
    filterset_fields = ["name"]
    search_fields = ["name"]

    def get_queryset(self) -> QuerySet[Spectrum]:
        own = Spectrum.objects.filter(owner=signed_in(self.request))
        return own.defer("definition") if self.action == "list" else own

    def get_serializer_class(self) -> type[StrictSerializer]:
        return SpectrumSummarySerializer if self.action == "list" else SavedSpectrumSerializer

    def perform_create(self, serializer: serializers.BaseSerializer[Spectrum]) -> None:
        serializer.save(owner=self.request.user)
