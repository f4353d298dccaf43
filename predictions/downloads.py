"""Predictions and studies as files."""

import csv
from collections.abc import Callable, Sequence
from typing import Any

from django.http import Http404, HttpResponse

from fcg import Case, Result
from fcgweb.files import as_json, attached, file_name
from predictions.models import Prediction, Study


def _curves(prediction: Prediction) -> HttpResponse:
    result, response = Result.parse(prediction.result), HttpResponse(content_type="text/csv")
    crack = "half_length" if Case.parse(prediction.case).specimen.centre_crack else "crack"
    writer = csv.writer(response)
    crack, length = ("depth", ["length_c_mm"]) if result.curve.length else (crack, [])
    writer.writerow(
        ["curve", "cycles", f"{crack}_mm", "delta_k_MPa_sqrt_m", "rate_mm_per_cycle", *length]
    )
    curves = {"prediction": result.curve}
    if result.baseline_curve != result.curve:
        curves["baseline"] = result.baseline_curve
    for name, curve in curves.items():
        points = zip(
            *filter(None, (curve.cycles, curve.crack, curve.delta_k, curve.rate, curve.length)),
            strict=True,
        )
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


def study_file(study: Study, file: str) -> HttpResponse:
    if file == "study.json":
        response = as_json({**study.definition, "result": study.result})
    elif file == "table.csv" and study.result is not None:
        response = HttpResponse(content_type="text/csv")
        csv.writer(response).writerows(_table(study.definition, study.result))
    else:
        raise Http404("This study has no such file.")
    return attached(response, file_name(study.name, file))


def _table(study: dict[str, Any], result: dict[str, Any]) -> list[Sequence[object]]:
    if study["kind"] == "sweep":
        names = ["life_cycles", "delay_cycles", "final_crack", "stop_reason"]
        rows = [[*point["values"], *(point[name] for name in names)] for point in result["points"]]
        return [[*(axis["input"] for axis in study["axes"]), *names], *rows]
    columns = {study.get("find"): result.get("scanned"), "life_cycles": result.get("lives")}
    if study["kind"] == "inspection":
        unit = study["case"]["spectrum"]["unit"]
        columns = {
            f"{n}_strength_{unit}": result[f"{n}_strength"] for n in ("fracture", "collapse")
        }
        columns = {
            "length_c_mm" if result["critical_length"] else "crack_mm": result["crack"],
            **columns,
        }
    known = {name: values for name, values in columns.items() if values}
    return [list(known), *zip(*known.values(), strict=True)]
