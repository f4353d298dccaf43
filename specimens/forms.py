"""The inputs that choose or define a specimen."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from fcg.geometries import GEOMETRIES
from fcgweb import describe, pickers
from fcgweb.schema_forms import OWN, Typed
from specimens.models import Specimen

_FIRST, _NONE = "middle_tension", f"{OWN}none"


@dataclass(frozen=True)
class Sketch:
    kind: str
    values: str
    """The select's values that it goes with, separated by spaces."""
    crack_help: str


class SpecimenInputs:
    def __init__(self, typed: Typed, stored: Sequence[Specimen] = (), none: str = "") -> None:
        """`none` labels a choice of no specimen, where that is allowed."""
        kinds = dict(sorted(GEOMETRIES.items(), key=lambda item: item[0] != _FIRST))
        self.variants = pickers.variants(kinds, "specimen", typed)
        groups = {
            "Type in the dimensions": pickers.options(self.variants),
            "Your specimens": [(s.reference, s.name) for s in stored if s.owner_id],
            "The papers' specimens": [(s.reference, s.name) for s in stored if not s.owner_id],
            "Or": [(_NONE, none)] if none else [],
        }
        self.choice = pickers.ChoiceForm("specimen", "Specimen", groups, typed)
        self.stored = [(row, describe.rows(row.geometry)) for row in stored]
        self.sketches = [
            Sketch(
                kind,
                " ".join(
                    [OWN + kind, *(s.reference for s in stored if s.definition["kind"] == kind)]
                ),
                model.crack_help,
            )
            for kind, model in kinds.items()
        ]

    @property
    def centre_crack_values(self) -> str:
        return " ".join(each.values for each in self.sketches if GEOMETRIES[each.kind].centre_crack)

    def document(self) -> Any:
        return (
            None if self.choice.value == _NONE else pickers.chosen(self.choice.value, self.variants)
        )
