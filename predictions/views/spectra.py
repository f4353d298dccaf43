"""A user's saved spectra."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

import fcg.loading.spectrum as loading
from fcg import CaseError
from fcg.tables.loads import with_loads
from fcg.tables.preview import preview
from fcg.tables.table import Table
from fcg.tables.text import FileError
from fcgweb.files import read_upload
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


@require_POST
def table_preview(request: HttpRequest) -> HttpResponse:
    """What the reader makes of the file or the text in a form that is still being filled in."""
    typed, upload = Typed.posted(request.POST), request.FILES.get("spectrum.file")
    context: dict[str, object] = {}
    given = {name: typed.get(f"spectrum.{name}") for name in ("unit", "scale", "offset", "column")}
    try:
        if upload or typed.get("spectrum.history"):
            table = Table(read_upload(upload) if upload else typed.values["spectrum.history"])
            context["preview"] = preview(table)
            spectrum = loading.Spectrum.parse(
                with_loads({n: v for n, v in given.items() if v}, table)
            )
            context |= {
                "summary": spectra.summary(spectrum),
                "problems": filter(None, [spectrum.caveat]),
            }
    except FileError as error:
        context["problems"] = [str(error)]
    except CaseError as error:
        context["problems"] = error.messages
    return render(request, "predictions/table_preview.html", context)
