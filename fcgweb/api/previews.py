from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers, views
from rest_framework.request import Request
from rest_framework.response import Response

from fcg import CaseError
from fcg.tables.preview import Preview, preview
from fcg.tables.table import Table
from fcg.tables.text import FileError
from fcgweb.api.documents import BAD_INPUT
from fcgweb.files import read_upload


class UploadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()


class PreviewView(views.APIView):
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(request=UploadSerializer, responses={200: Preview, 400: BAD_INPUT})
    def post(self, request: Request) -> Response:
        """The columns and first rows that the reader finds in a table. Nothing is stored."""
        try:
            return Response(preview(Table(read_upload(request.FILES.get("file")))).document())
        except FileError as error:
            raise CaseError({"file": str(error)}) from None
