"""A prediction as files."""

import csv
import json
from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from fcg import Case, Result
from predictions.models import Prediction


def _json(document: Any) -> HttpResponse:
    return HttpResponse(json.dumps(document, indent=1), content_type="application/json")


def _curves(prediction: Prediction) -> HttpResponse:
    result, response = Result.parse(prediction.result), HttpResponse(content_type="text/csv")
    crack = "half_length" if Case.parse(prediction.case).specimen.centre_crack else "crack"
    writer = csv.writer(response)
    writer.writerow(["curve", "cycles", f"{crack}_mm", "delta_k_MPa_sqrt_m", "rate_mm_per_cycle"])
    curves = {"prediction": result.curve}
    if result.baseline_curve != result.curve:
        curves["baseline"] = result.baseline_curve
    for name, curve in curves.items():
        points = zip(curve.cycles, curve.crack, curve.delta_k, curve.rate, strict=True)
        writer.writerows((name, *point) for point in points)
    return response


_FILES: dict[str, Callable[[Prediction], HttpResponse]] = {
    "case.json": lambda prediction: _json(prediction.case),
    "result.json": lambda prediction: _json({**prediction.result, "case": prediction.case}),
    "curves.csv": _curves,
}


def download(prediction: Prediction, file: str) -> HttpResponse:
    if file not in _FILES or (prediction.result is None and file != "case.json"):
        raise Http404("This prediction has no such file.")
    response = _FILES[file](prediction)
    name = f"{slugify(prediction.name)[:60] or 'prediction'}-{file}"
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return response
