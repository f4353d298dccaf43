"""The inputs that choose or define a material and its growth law."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import fcg.material
from fcg.laws import LAWS
from fcgweb import describe, pickers
from fcgweb.schema_forms import Typed
from materials.models import LAW_LABELS, Law, Material

_NOT_CONSTANTS = (*LAW_LABELS, "delta_k_range", "stress_ratio_range")
_SIMPLEST_FIRST = ("paris", "walker", "forman", "nasgro")


@dataclass(frozen=True)
class Panel:
    """What is shown while one material is chosen."""

    value: str
    summary: list[tuple[str, str]]
    law_choice: pickers.ChoiceForm
    laws: list[tuple[Law, list[tuple[str, str]]]]


class MaterialInputs:
    def __init__(self, typed: Typed, stored: Sequence[Material]) -> None:
        own = {"material": fcg.material.Material}
        self.variants = pickers.variants(own, "material", typed, without=["name"])
        kinds = {kind: LAWS[kind] for kind in (*_SIMPLEST_FIRST, *LAWS)}
        self.law_variants = pickers.variants(kinds, "law", typed, without=_NOT_CONSTANTS)
        groups = {
            "Library": [(material.slug, material.name) for material in stored],
            "Another material": pickers.options(self.variants),
        }
        self.choice = pickers.ChoiceForm("material", "Material", groups, typed)
        self.panels = [self._panel(material.slug, material, typed) for material in stored]
        self.panels.append(self._panel(self.variants[0].value, None, typed))
        self._typed = typed

    def _panel(self, value: str, material: Material | None, typed: Typed) -> Panel:
        laws = material.current_laws() if material else []
        groups = {
            "This material's laws": [(law.slug, law.name) for law in laws],
            "Type in the constants": pickers.options(self.law_variants),
        }
        state = typed if value == self.choice.value else Typed({})
        parsed = fcg.material.Material.parse(material.document()) if material else None
        return Panel(
            value=value,
            summary=describe.rows(parsed, without=["name"]) if parsed else [],
            law_choice=pickers.ChoiceForm("law", "Growth law", groups, state, scope=f"{value}_"),
            laws=[(law, describe.rows(law.parsed, without=LAW_LABELS)) for law in laws],
        )

    def documents(self) -> dict[str, Any]:
        return {
            "material": pickers.chosen(self.choice.value, self.variants),
            "law": pickers.chosen(self._typed.get("law"), self.law_variants) or None,
        }
