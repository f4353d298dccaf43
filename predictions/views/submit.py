"""Starting predictions: the home page's examples and the form."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from fcg import CaseError
from fcg.stock import experiments
from fcgweb.owned import signed_in
from fcgweb.schema_forms import Typed
from predictions import submission
from predictions.examples import examples, featured
from predictions.forms.case import BLANK, CaseInputs, case_values
from predictions.models import Prediction

_RECENT = 5


def home(request: HttpRequest) -> HttpResponse:
    recent = Prediction.objects.filter(owner=signed_in(request), comparison=None).brief()[:_RECENT]
    context = {"examples": featured(), "papers": experiments.by_paper(), "predictions": recent}
    return render(request, "predictions/home.html", context)


@require_POST
def run_example(request: HttpRequest, slug: str) -> HttpResponse:
    if slug not in examples():
        raise Http404
    try:
        return redirect(submission.submit(signed_in(request), examples()[slug]))
    except CaseError as error:  # Staff may have retired its material.
        return _form(request, Typed(case_values(examples()[slug]), error.problems))


def new(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        start = examples().get(request.GET.get("example", ""), BLANK)
        return _form(request, Typed(case_values(start) | Typed.posted(request.GET).values))
    typed, user = Typed.posted(request.POST, request.FILES), signed_in(request)
    try:
        if typed.problems:
            return _form(request, typed)
        document = CaseInputs(typed, user).document(request.FILES.get("spectrum.file"))
        return redirect(submission.submit(user, document))
    except CaseError as error:
        typed.problems = error.problems
        return _form(request, typed)


def _form(request: HttpRequest, typed: Typed) -> HttpResponse:
    context = {"typed": typed, "case": CaseInputs(typed, signed_in(request))}
    return render(request, "predictions/new.html", context)
