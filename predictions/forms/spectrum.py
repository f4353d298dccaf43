"""The inputs that choose or build a spectrum."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

import fcg.loading.spectrum as loading
from fcg import CaseError
from fcg.schema import Document
from fcg.tables.loads import with_loads
from fcg.tables.table import table_text
from fcg.tables.text import FileError
from fcgweb import pickers
from fcgweb.files import read_upload
from fcgweb.schema_forms import OWN, SchemaForm, Typed, flatten
from predictions.forms.rows import Rows
from predictions.models import Spectrum

BLOCKS, HISTORY = f"{OWN}blocks", f"{OWN}history"
MOST_ROWS = 1000
_MOST_SHOWN_VALUES = 20_000
_MOST_SHOWN_BYTES = 2_000_000
_PLACES = [("at_crack", "At crack (mm)"), ("at_cycle", "After cycle"), ("every", "Every … cycles")]


def spectrum_values(spectrum: Mapping[str, Any]) -> dict[str, str]:
    """The inputs' text for a spectrum document. A long history is kept off the page."""
    history = spectrum.get("history") or ()
    overloads = [
        {"place": place, "at": overload[place], **overload}
        for overload in spectrum.get("overloads", ())
        for place in loading.PLACEMENTS
        if overload.get(place) is not None
    ]
    values = flatten({**spectrum, "history": None, "overloads": overloads}, "spectrum")
    if len(history) <= _MOST_SHOWN_VALUES:
        values["spectrum.history"] = "\n".join(map(repr, history))
    return {**values, "spectrum": HISTORY if history else BLOCKS}


class OverloadRow(SchemaForm):
    """An overload, with its three placements as a select and one number."""

    def __init__(self, model: type[Document], path: str, typed: Typed) -> None:
        super().__init__(model, path, typed, without=loading.PLACEMENTS)
        self.fields = {
            "place": forms.CharField(
                label="Placed", widget=forms.Select(choices=_PLACES), required=False
            ),
            "at": forms.CharField(label="Where", required=False),
            **self.fields,
        }

    def clean(self) -> None:
        super().clean()
        for place in loading.PLACEMENTS:
            for message in self.typed.problems.get(self.add_prefix(place), ()):
                self.add_error("at", message)

    def document(self) -> dict[str, Any]:
        texts = {name: self.typed.get(self.add_prefix(name)) for name in self.fields}
        place, at = texts.pop("place") or "at_crack", texts.pop("at")
        return {place: at, **{name: text for name, text in texts.items() if text}}


class HistoryForm(SchemaForm):
    def __init__(self, typed: Typed, kept: int) -> None:
        super().__init__(loading.Spectrum, "spectrum", typed, only=["scale", "offset"])
        keep = f" Leave both empty to keep the {kept:,} saved values." if kept else ""
        self.fields = {
            "file": forms.FileField(
                label="File",
                required=False,
                help_text=f"CSV, text or xlsx. It replaces the values.{keep}",
            ),
            "history": forms.CharField(
                label="Values",
                required=False,
                widget=forms.Textarea({"rows": 6}),
                help_text="One load a line in time order, or a table pasted from a spreadsheet. "
                "Columns "
                "headed max, min and cycles are read as blocks.",
            ),
            "column": forms.CharField(
                label="Column",
                required=False,
                help_text="Its heading or number, if there are several.",
            ),
            **self.fields,
        }


class SpectrumInputs:
    def __init__(
        self, typed: Typed, stored: Sequence[Spectrum] = (), saved: Mapping[str, Any] | None = None
    ) -> None:
        """`saved` is the definition being edited, whose history stays unless another is given."""
        self.typed, self.stored, self._saved = typed, stored, saved or {}
        groups = {
            "Build it here": [
                (BLOCKS, "Blocks of equal cycles"),
                (HISTORY, "A load history, or a table of blocks"),
            ],
            "Your spectra": [(str(row.pk), row.name) for row in stored],
        }
        self.choice = pickers.ChoiceForm("spectrum", "Loading", groups, typed)
        self.unit = SchemaForm(loading.Spectrum, "spectrum", typed, only=["unit"])
        self.blocks = Rows(loading.Block, "spectrum.blocks", typed)
        self.overloads = Rows(loading.Overload, "spectrum.overloads", typed, OverloadRow)
        self.history = HistoryForm(typed, len(self._saved.get("history") or ()))

    def document(self, upload: UploadedFile | None) -> Any:
        """The spectrum, or a stored one's id. A history that cannot be read raises CaseError."""
        if self.choice.value not in (BLOCKS, HISTORY):
            return self.choice.value
        spectrum = {**self.unit.document(), "overloads": self.overloads.document()}
        if self.choice.value == BLOCKS:
            return {**spectrum, "blocks": self.blocks.document()}
        for name in ("scale", "offset", "column"):
            if text := self.typed.get(f"spectrum.{name}"):
                spectrum[name] = text
        try:
            return self._with_history(spectrum, upload)
        except CaseError as error:
            raise error.under("spectrum") from None

    def _with_history(self, spectrum: dict[str, Any], upload: UploadedFile | None) -> Any:
        if upload is not None:
            return with_loads(spectrum, self._keep(upload))
        if self.typed.get("spectrum.history"):
            return with_loads(spectrum, self.typed.values["spectrum.history"], field="history")
        if not self._saved.get("history"):
            raise CaseError({"history": "Paste the load values, or choose a file."})
        spectrum.pop("column", None)
        return spectrum | {name: self._saved[name] for name in ("history", "caveat")}

    def _keep(self, upload: UploadedFile) -> bytes:
        """A browser forgets a chosen file, so its text goes into the form in case of an error."""
        data = read_upload(upload)
        try:
            text = table_text(data) if len(data) <= _MOST_SHOWN_BYTES else ""
        except FileError:
            text = ""
        self.typed.values["spectrum.history"] = text
        return data
