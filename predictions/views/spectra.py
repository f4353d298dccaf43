"""A user's saved spectra."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from fcg import CaseError
from fcgweb.owned import checked_name, name_form, signed_in
from fcgweb.schema_forms import Typed
from predictions import spectra
from predictions.forms.case import BLANK
from predictions.forms.spectrum import MOST_ROWS, SpectrumInputs, spectrum_values
from predictions.models import Spectrum


def index(request: HttpRequest) -> HttpResponse:
    own = Spectrum.objects.filter(owner=signed_in(request)).defer("definition")
    return render(request, "predictions/spectra.html", {"spectra": own})


def edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    user = signed_in(request)
    row = Spectrum(owner=user, definition=BLANK["spectrum"])
    if pk is not None:
        row = get_object_or_404(Spectrum, pk=pk, owner=user)
    if len(row.definition["blocks"]) > MOST_ROWS:
        messages.error(
            request, f"A spectrum of over {MOST_ROWS:,} blocks is edited through the API."
        )
        return redirect("spectra")
    typed = Typed({"name": row.name, **spectrum_values(row.definition)})
    if request.method == "POST":
        typed = Typed.posted(request.POST)
        name = checked_name(typed)
        try:
            inputs = SpectrumInputs(typed, saved=row.definition)
            values = spectra.stored_values(
                inputs.document(request.FILES.get("spectrum.file")), "spectrum"
            )
        except CaseError as error:
            typed.problems.update(error.problems)
        if not typed.problems:
            row.name, row.definition, row.summary = name, values["definition"], values["summary"]
            row.save()
            messages.success(request, f"Saved “{row.name}”. {row.definition['caveat']}")
            return redirect("spectra")
    context = {
        "row": row,
        "typed": typed,
        "name": name_form(typed),
        "spectrum": SpectrumInputs(typed, saved=row.definition),
    }
    return render(request, "predictions/spectrum.html", context)
