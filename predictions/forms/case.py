"""The form of a whole case."""

from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User
from django.core.files.uploadedfile import UploadedFile

from fcg import Case
from fcg.interaction import INTERACTIONS
from fcgweb import pickers
from fcgweb.schema_forms import SchemaForm, Typed, flatten
from materials.forms import MaterialInputs
from materials.models import Fit
from predictions.forms.spectrum import SpectrumInputs, spectrum_values
from predictions.forms.studies import ScatterInputs
from predictions.models import Spectrum
from specimens.forms import SpecimenInputs
from specimens.models import Specimen

BLANK = {"spectrum": {"unit": "MPa", "blocks": [{"cycles": 1000}]}}
_RARE = ("notes", "stop_at_fracture", "stop_at_collapse", "cycle_limit")


def case_values(document: Mapping[str, Any]) -> dict[str, str]:
    """The inputs' text for a case document."""
    spectrum, scattered = (
        document.get("spectrum"),
        {"scatter": "yes" * bool(document.get("scatter"))},
    )
    if not isinstance(spectrum, Mapping):
        return flatten(document) | scattered
    return flatten({**document, "spectrum": None}) | spectrum_values(spectrum) | scattered


class CaseInputs:
    def __init__(self, typed: Typed, user: User) -> None:
        self.material = MaterialInputs(typed, user)
        self.specimen = SpecimenInputs(typed, list(Specimen.objects.visible_to(user)))
        self.cracks = SchemaForm(Case, "", typed, only=["initial_crack", "final_crack"])
        self.final_length = SchemaForm(Case, "", typed, only=["final_length"])
        stored = Spectrum.objects.filter(owner=user).defer("definition")
        self.spectrum = SpectrumInputs(typed, list(stored))
        self.models = pickers.variants(INTERACTIONS, "interaction", typed)
        self.model_choice = pickers.ChoiceForm(
            "interaction", "Model", {"Models": pickers.options(self.models)}, typed
        )
        fits = Fit.objects.filter(owner=user, kind="calibration").brief()
        options = [("", "The material's"), *((fit.slug, fit.name) for fit in fits)]
        self.calibration = pickers.ChoiceForm(
            "interaction.calibration", "Calibration", {"": options}, typed
        )
        choices = {"": [("", "No: one life"), ("yes", "Yes: the distribution of the life")]}
        self.scatter_choice = pickers.ChoiceForm("scatter", "Scatter the inputs", choices, typed)
        self.scatter = ScatterInputs(typed)
        self.name = SchemaForm(Case, "", typed, only=["name"])
        self.rare = SchemaForm(Case, "", typed, only=_RARE)

    def document(self, upload: UploadedFile | None) -> dict[str, Any]:
        interaction = pickers.chosen(self.model_choice.value, self.models)
        if self.calibration.value and isinstance(interaction, dict):
            interaction["calibration"] = self.calibration.value
        return {
            **self.name.document(),
            **self.material.documents(),
            "specimen": self.specimen.document(),
            "spectrum": self.spectrum.document(upload),
            "interaction": interaction,
            "scatter": self.scatter.document() if self.scatter_choice.value else None,
            **self.cracks.document(),
            **self.final_length.document(),
            **self.rare.document(),
        }
