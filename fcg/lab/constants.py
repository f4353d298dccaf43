"""Which of a law's constants a test under one load can fix, and their bounds."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from fcg.compiled import Floats
from fcg.errors import CaseError, shown
from fcg.laws import LAWS, GrowthLaw

UNITS = {"rate_unit": "m/cycle", "k_unit": "MPa*m^0.5"}

# One stress ratio cannot tell these from C. They are our round choices, and a warning lists them.
_ASSUMED: dict[str, dict[str, float]] = {
    "walker": {"gamma": 0.5},
    "two_parameter": {"q": 0.5},
    "raju": {"m": 2},
    "nasgro": {
        **dict.fromkeys(("p", "q"), 0.5),
        **dict.fromkeys(("Cth", "intrinsic_crack"), 0),
        "alpha": 2,
        "smax_over_flow": 0.3,
    },
}


@dataclass(frozen=True)
class FreeConstants:
    """The fit works on the logarithms of the free constants."""

    template: GrowthLaw
    names: list[str]
    bounds: Floats
    assumed: dict[str, float]

    def law(self, logs: Floats) -> GrowthLaw:
        return self.template.model_copy(
            update=dict(zip(self.names, np.exp(logs).tolist(), strict=True))
        )

    @property
    def start(self) -> Floats:
        return np.log([getattr(self.template, name) for name in self.names])


def placeholder(given: dict[str, Any]) -> GrowthLaw:
    """A valid law of the given kind, or CaseError."""
    return free_constants(given, 1e-3, 1e5).template


def free_constants(given: dict[str, Any], least_delta_k: float, most_k: float) -> FreeConstants:
    """C, m, and whichever of Kc and the threshold the kind requires, less those that are given."""
    kind = given.get("kind")
    if not isinstance(kind, str) or kind not in LAWS:
        raise CaseError({"law": f"Law {shown(kind)} is not one of {', '.join(LAWS)}."})
    if any(given.get(name, unit) != unit for name, unit in UNITS.items()) or "C" in given:
        raise CaseError({"law": "A fit finds C, and works in m/cycle and MPa*m^0.5."})
    assumed = {name: value for name, value in _ASSUMED.get(kind, {}).items() if name not in given}
    lowest_kc = most_k * (2 if kind == "erdogan_ratwani" else 1)
    ranges = {  # (start, lowest, highest)
        "C": (1e-10, 1e-50, 1e10),
        "m": (3, 0.2, 15),
        "Kc": (2 * lowest_kc, 1.001 * lowest_kc, min(100 * lowest_kc, 1e6)),
        "threshold": (least_delta_k / 3, least_delta_k / 1000, least_delta_k * 0.99),
    }
    fields = LAWS[kind].model_fields
    names = [
        n for n in ranges if n in fields and fields[n].is_required() and n not in given | assumed
    ]
    try:
        template = LAWS[kind].parse({n: ranges[n][0] for n in names} | assumed | UNITS | given)
    except CaseError as error:
        raise error.under("law") from None
    bounds = np.array([[math.log(ranges[name][end]) for name in names] for end in (1, 2)])
    return FreeConstants(template, names, bounds, assumed)
