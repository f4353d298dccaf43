"""Form fields built from the case format.

An input is named by its dotted path in the document, and holds text. The case format alone judges
that text, so a form, the API and the command give the same message for the same mistake.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting

from fcg import units
from fcg.errors import CaseError
from fcg.schema import Document, Kind
from fcg.tables.table import table_text
from fcg.tables.text import FileError
from fcgweb.files import read_upload


class Renderer(TemplatesSetting):
    form_template_name = "fcgweb/form.html"
    field_template_name = "fcgweb/field.html"


@dataclass
class Typed:
    """The state of a page's form: the text in each input, and what is wrong with it."""

    values: dict[str, str]
    problems: dict[str, list[str]] = field(default_factory=dict)

    @classmethod
    def posted(cls, data: Mapping[str, Any], files: Mapping[str, Any] | None = None) -> "Typed":
        """A file sent as `<input>:file` takes the place of that input's text."""
        typed = cls({name: str(data[name]) for name in data})
        for name, upload in (files or {}).items():
            if (path := name.removesuffix(":file")) == name:
                continue
            try:
                typed.values[path] = table_text(read_upload(upload, path))
            except (FileError, CaseError) as error:
                typed.problems[path] = [str(error)]
        return typed

    def get(self, path: str) -> str:
        return self.values.get(path, "").strip()


def flatten(document: Any, path: str = "") -> dict[str, str]:
    """The inputs' text for a document. A kind is chosen by the input at its own path."""
    if isinstance(document, Mapping | list | tuple):
        items = document.items() if isinstance(document, Mapping) else enumerate(document)
        values = {}
        for key, item in items:
            if key == "kind":
                values[path] = OWN + item
            else:
                values.update(flatten(item, joined(path, str(key))))
        return values
    if document is None:
        return {}
    text = repr(document).removesuffix(".0") if isinstance(document, float) else str(document)
    return {path: text.lower() if isinstance(document, bool) else text}


def joined(path: str, name: str) -> str:
    return f"{path}.{name}" if path else name


OWN = "own:"
"""Marks a choice that is filled in on the page, as against a stored one."""


@dataclass(frozen=True)
class Input:
    """One input of a model. A pair of bounds has two, named `<field>.0` and `<field>.1`."""

    name: str
    label: str
    help: str
    unit: str
    choices: tuple[tuple[str, str], ...]
    default: str
    required: bool
    columns: tuple[str, ...]
    """For a list that is typed as a table."""

    def text(self, values: Mapping[str, str], path: str = "") -> str:
        """Its text, from that of a page's inputs or from a flattened document."""
        name = joined(path, self.name)
        if name in values or not self.columns:
            return values.get(name, "")
        rows: list[Sequence[str]] = []
        while f"{name}.{len(rows)}.{self.columns[0]}" in values:
            rows.append([values.get(f"{name}.{len(rows)}.{each}", "") for each in self.columns])
        return "\n".join(", ".join(row) for row in [self.columns, *rows]) if rows else ""

    def messages(self, problems: Mapping[str, list[str]], path: str = "") -> Iterator[str]:
        name = joined(path, self.name)
        for at, said in problems.items():
            if at in (name, name.removesuffix(".0")):
                yield from said
            elif self.columns and at.startswith(f"{name}."):
                row = at.removeprefix(f"{name}.").partition(".")[0]
                yield from (f"Row {int(row) + 1}: {message}" for message in said)

    def form_field(self) -> forms.CharField:
        widget: forms.Widget
        if self.columns:
            widget = forms.Textarea(
                {"rows": 7, "cols": 70, "placeholder": ", ".join(self.columns), "data-table": ""}
            )
        elif self.choices:
            blank = [] if self.default else [("", "Choose…" if self.required else "")]
            widget = forms.Select(choices=[*blank, *self.choices])
        else:
            hint = self.default or ("" if self.required else "optional")
            widget = forms.TextInput({"placeholder": hint, "autocomplete": "off"})
        label = f"{self.label} ({self.unit})" if self.unit else self.label
        return forms.CharField(label=label, help_text=self.help, widget=widget, required=False)


@cache
def inputs(model: type[Document]) -> tuple[Input, ...]:
    return tuple(_inputs(model))


def _inputs(model: type[Document]) -> Iterator[Input]:
    schema = model.model_json_schema()
    for name, outer in schema["properties"].items():
        options = [outer, *outer.get("anyOf", ())]
        about = {key: value for option in reversed(options) for key, value in option.items()}
        info = model.model_fields[name]
        label = info.title or (name[0].upper() + name[1:]).replace("_", " ")
        help_text = " ".join((info.description or "").replace("`", "").split())
        pair = "prefixItems" in about
        columns = tuple(about.get("x-columns", ()))
        if "const" in about or (about.get("type") in ("object", "array") and not (pair or columns)):
            continue
        if "$ref" in about or "oneOf" in about:
            continue
        choices = tuple((v, units.symbol(v).replace("_", " ")) for v in about.get("enum", ()))
        if about.get("type") == "boolean":
            choices = (("true", "Yes"), ("false", "No"))
        default = flatten(about.get("default"), "default").get("default", "")
        default = f"{int(default):.0e}" if len(default) > 9 and default.isdigit() else default
        for suffix, end in ((".0", ", from"), (".1", ", to")) if pair else (("", ""),):
            yield Input(
                name=name + suffix,
                label=label + end,
                help="" if suffix == ".1" else help_text,
                unit=about.get("x-unit", ""),
                choices=choices,
                default=default,
                required=info.is_required(),
                columns=columns,
            )


def gather(model: type[Document], texts: Mapping[str, str]) -> dict[str, Any]:
    """A model's document from the text of its inputs. An empty input is left to its default."""
    document: dict[str, Any] = {}
    for name, text in texts.items():
        stem, _, end = name.partition(".")
        if end and text:
            document.setdefault(stem, ["", ""])[int(end)] = text
        elif text:
            document[name] = text
        elif _must_be_stated_unknown(model, stem):
            document[name] = None
    if issubclass(model, Kind):
        document["kind"] = model.model_fields["kind"].default
    return document


def _must_be_stated_unknown(model: type[Document], name: str) -> bool:
    info = model.model_fields[name]
    return info.is_required() and type(None) in getattr(info.annotation, "__args__", ())


class SchemaForm(forms.Form):
    """Some of a model's inputs, at `path` in the document."""

    def __init__(
        self,
        model: type[Document],
        path: str,
        typed: Typed,
        *,
        only: Collection[str] | None = None,
        without: Collection[str] = (),
        scope: str = "",
    ) -> None:
        """`scope` keeps ids unique among alternatives that share input names."""
        self.model, self.path, self.typed = model, path, typed
        chosen = [
            each
            for each in inputs(model)
            if (stem := each.name.partition(".")[0]) not in without
            and (only is None or stem in only)
        ]
        defaults = {self.add_prefix(each.name): each.default for each in chosen if each.choices}
        defaults |= {
            self.add_prefix(e.name): e.text(typed.values, path) for e in chosen if e.columns
        }
        self._inputs = chosen
        super().__init__(defaults | typed.values, auto_id=f"id_{scope}%s", label_suffix="")
        self.fields = {each.name: each.form_field() for each in chosen}

    def add_prefix(self, field_name: str) -> str:
        return joined(self.path, field_name)

    def clean(self) -> None:
        known = {each.name: each for each in self._inputs}
        for name in self.fields:
            said = self.typed.problems.get(self.add_prefix(name), [])
            for message in (
                known[name].messages(self.typed.problems, self.path) if name in known else said
            ):
                self.add_error(name, message)

    def document(self) -> dict[str, Any]:
        texts = {name: self.typed.get(self.add_prefix(name)) for name in self.fields}
        return gather(self.model, texts)
