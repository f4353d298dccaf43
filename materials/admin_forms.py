"""Admin forms. The case format judges what staff type, so a saved row always runs."""

from typing import Any

from django import forms

import fcg.material
from fcg import CaseError
from fcg.calibration import Cubic, ExponentialCalibration
from fcg.laws import LAWS, GrowthLaw
from fcgweb.schema_forms import flatten, gather, inputs
from materials.models import LAW_LABELS, PROPERTIES, Calibration, Law, Material, definition_of

_SHARED = [each for each in inputs(GrowthLaw) if each.name not in (*LAW_LABELS, "kind")]
SHARED_FIELDS = {each.name.replace(".", "_"): each for each in _SHARED}
KIND_FIELDS = {
    kind: {
        f"{kind}_{each.name}": each
        for each in inputs(model)
        if each.name.partition(".")[0] not in GrowthLaw.model_fields
    }
    for kind, model in LAWS.items()
}


class MaterialForm(forms.ModelForm[Material]):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            if name.endswith(("source", "composition")):
                field.widget = forms.Textarea({"rows": 2, "cols": 48})

    def clean(self) -> None:
        super().clean()
        for name in PROPERTIES:
            source = f"{name}_source"
            if self.cleaned_data.get(name) is not None and self.cleaned_data.get(source) == "":
                self.add_error(source, "Say where the value comes from, or that it is assumed.")
        if self.errors:
            return
        typed = {name: value for name, value in self.cleaned_data.items() if name != "slug"}
        try:
            fcg.material.Material.parse(Material(**typed).document())
        except CaseError as error:
            for path, messages in error.problems.items():
                name = f"{path[8:]}_source" if path.startswith("sources.") else path
                self.add_error(name, forms.ValidationError(messages))


class _LawForm(forms.ModelForm[Law]):
    kind = forms.ChoiceField(choices=[(kind, model.title) for kind, model in LAWS.items()])

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            kind = self.initial["kind"] = self.instance.definition["kind"]
            texts = flatten(self.instance.definition)
            for name, each in (SHARED_FIELDS | KIND_FIELDS[kind]).items():
                self.initial[name] = texts.get(each.name, "")

    def clean(self) -> None:
        super().clean()
        if (kind := self.cleaned_data.get("kind")) is None:
            return
        fields = SHARED_FIELDS | KIND_FIELDS[kind]
        texts = {each.name: self.cleaned_data.get(name, "") for name, each in fields.items()}
        labels = {name: self.cleaned_data[name] for name in LAW_LABELS if name in self.cleaned_data}
        try:
            law = LAWS[kind].parse(gather(LAWS[kind], texts) | labels)
        except CaseError as error:
            names = {each.name: name for name, each in fields.items()} | {n: n for n in labels}
            for path, messages in error.problems.items():
                field = names.get(path) or names.get(f"{path}.0")
                self.add_error(field, forms.ValidationError(messages))
        else:
            self.instance.definition = definition_of(law)


LawForm = type(
    "LawForm",
    (_LawForm,),
    {
        name: each.form_field()
        for fields in (SHARED_FIELDS, *KIND_FIELDS.values())
        for name, each in fields.items()
    },
)


CALIBRATION_FIELDS = {each.name.replace(".", "_"): each for each in inputs(ExponentialCalibration)}


class _CalibrationForm(forms.ModelForm[Calibration]):
    cubics = forms.CharField(
        widget=forms.Textarea({"rows": 7, "cols": 70}),
        help_text="One test a line: its angle in degrees, then A, B, C and D of "
        "m = A l³ + B l² + C l + D, separated by spaces.",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            texts = flatten(self.instance.definition)
            self.initial.update({n: texts[each.name] for n, each in CALIBRATION_FIELDS.items()})
            rows = (cubic.document().values() for cubic in self.instance.parsed.cubics)
            self.initial["cubics"] = "\n".join("  ".join(map(repr, row)) for row in rows)

    def clean(self) -> None:
        super().clean()
        rows = [line.split() for line in self.cleaned_data.get("cubics", "").splitlines() if line]
        if any(len(row) != len(Cubic.model_fields) for row in rows):
            self.add_error("cubics", "Each line needs five numbers: the angle, A, B, C and D.")
            return
        texts = {each.name: self.cleaned_data.get(n, "") for n, each in CALIBRATION_FIELDS.items()}
        document = gather(ExponentialCalibration, texts)
        document["cubics"] = [dict(zip(Cubic.model_fields, row, strict=True)) for row in rows]
        try:
            self.instance.definition = ExponentialCalibration.parse(document).document()
        except CaseError as error:
            for path, messages in error.problems.items():
                names = path.replace(".", "_"), f"{path}_0", "cubics"
                field = next(name for name in names if name in self.fields)
                self.add_error(field, forms.ValidationError(messages))


CalibrationForm = type(
    "CalibrationForm",
    (_CalibrationForm,),
    {name: each.form_field() for name, each in CALIBRATION_FIELDS.items()},
)
