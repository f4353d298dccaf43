"""A prediction as files."""

import csv
from collections.abc import Callable

from django.http import Http404, HttpResponse

from fcg import Case, Result
from fcgweb.files import as_json, attached, file_name
from predictions.models import Prediction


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
    "case.json": lambda prediction: as_json(prediction.case),
    "result.json": lambda prediction: as_json({**prediction.result, "case": prediction.case}),
    "curves.csv": _curves,
}


def download(prediction: Prediction, file: str) -> HttpResponse:
    if file not in _FILES or (prediction.result is None and file != "case.json"):
        raise Http404("This prediction has no such file.")
    return attached(_FILES[file](prediction), file_name(prediction.name, file))
