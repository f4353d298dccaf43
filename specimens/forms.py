"""The inputs that choose or define a specimen."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from fcg.geometries import GEOMETRIES
from fcg.geometries.part_through import PartThrough
from fcgweb import describe, pickers
from fcgweb.schema_forms import OWN, Typed
from specimens.models import Specimen

_FIRST = (
    "middle_tension",
    "compact_tension",
    "single_edge_tension",
    "crack_at_hole",
    "corner_crack_at_hole",
    "surface_crack",
    "corner_crack",
    "embedded_crack",
)
_NONE = f"{OWN}none"


@dataclass(frozen=True)
class Sketch:
    kind: str
    values: str
    """The select's values that it goes with, separated by spaces."""
    crack_help: str


class SpecimenInputs:
    def __init__(
        self,
        typed: Typed,
        stored: Sequence[Specimen] = (),
        none: str = "",
        only: Collection[str] = GEOMETRIES,
    ) -> None:
        """`none` labels a choice of no specimen, where that is allowed."""
        listed = [kind for kind in (*_FIRST, *GEOMETRIES) if kind in only]
        kinds = {kind: GEOMETRIES[kind] for kind in listed}
        stored = [row for row in stored if row.definition["kind"] in only]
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

    @property
    def part_through_values(self) -> str:
        fronts = (each for each in self.sketches if issubclass(GEOMETRIES[each.kind], PartThrough))
        return " ".join(each.values for each in fronts)

    def document(self) -> Any:
        return (
            None if self.choice.value == _NONE else pickers.chosen(self.choice.value, self.variants)
        )
