"""Following a prediction, and reading its result."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from fcg import Case, CaseError, Result
from fcg.result import STOP_EXPLANATIONS
from fcgweb.owned import signed_in, stored_id
from fcgweb.schema_forms import Typed
from materials.models import LabTest
from predictions import downloads, inputs_table, running, sharing
from predictions.models import Prediction, PredictionQuerySet
from predictions.plots import result_plots
from predictions.views.studies import STUDY_TITLES

_PER_PAGE = 25


def _readable(request: HttpRequest) -> PredictionQuerySet:
    return Prediction.objects.readable_by(signed_in(request))


def index(request: HttpRequest) -> HttpResponse:
    user, shared = signed_in(request), "shared" in request.GET
    rows = (
        Prediction.objects.filter(readers=user) if shared else Prediction.objects.filter(owner=user)
    )
    page = Paginator(rows.brief(), _PER_PAGE).get_page(request.GET.get("page"))
    context = {
        "predictions": page,
        "shared": shared,
        "any_shared": user.shared_predictions.exists(),
    }
    return render(request, "predictions/index.html", context)


def detail(request: HttpRequest, pk: UUID, typed: Typed | None = None) -> HttpResponse:
    prediction = get_object_or_404(_readable(request), pk=pk)
    case = Case.parse(prediction.case)
    context = {"prediction": prediction, "case": case, "inputs": inputs_table.sections(case)}
    if prediction.owner_id == request.user.pk:
        context["sharing"] = typed or Typed(
            {"readers": ", ".join(sharing.reader_names(prediction))}
        )
    if prediction.result is not None:
        result = Result.parse(prediction.result)
        tests = LabTest.objects.filter(owner=signed_in(request)).exclude(summary="")
        laid_over = tests.defer("file").filter(pk=stored_id(request.GET.get("test", ""))).first()
        context |= {
            "tests": tests.brief(),
            "laid_over": laid_over,
            "result": result,
            "study_kinds": STUDY_TITLES,
            "why": STOP_EXPLANATIONS[result.stop_reason],
            "plots": result_plots(case, result, laid_over.parsed if laid_over else None),
        }
    return render(request, "predictions/detail.html", context)


@require_POST
def share(request: HttpRequest, pk: UUID) -> HttpResponse:
    prediction = get_object_or_404(Prediction.objects.brief(), pk=pk, owner=request.user)
    names = request.POST.get("readers", "")
    try:
        sharing.share_with(prediction, names.replace(",", " ").split())
    except CaseError as error:
        messages.error(request, f"Sharing is unchanged. {error.problems['readers'][0]}")
        return detail(request, pk, Typed({"readers": names}))
    messages.success(
        request, f"Shared with {', '.join(sharing.reader_names(prediction)) or 'nobody'}."
    )
    return redirect(prediction)


@require_POST
def cancel(request: HttpRequest, pk: UUID, model: type[running.Whole]) -> HttpResponse:
    row: Any = get_object_or_404(model._default_manager.only("pk"), pk=pk, owner=request.user)
    running.cancel(model, row.pk)
    return redirect(row)


def download(request: HttpRequest, pk: UUID, file: str) -> HttpResponse:
    return downloads.download(get_object_or_404(_readable(request), pk=pk), file)
