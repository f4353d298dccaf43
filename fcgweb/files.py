"""Uploads and downloads."""

import json
from typing import Any

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from fcg import CaseError


def read_upload(upload: UploadedFile | None, field: str = "file") -> bytes:
    limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    if upload is None:
        raise CaseError({field: "Choose a file."})
    if (upload.size or 0) > limit:
        raise CaseError({field: f"The file is larger than {limit // 10**6} MB."})
    return bytes(upload.read())


def attached(response: HttpResponse, name: str) -> HttpResponse:
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return response


def file_name(title: str, ending: str) -> str:
    return f"{slugify(title)[:60] or 'fcgweb'}-{ending}"


def json_text(document: Any) -> str:
    return json.dumps(document, indent=1)


def as_json(document: Any) -> HttpResponse:
    return HttpResponse(json_text(document), content_type="application/json")
