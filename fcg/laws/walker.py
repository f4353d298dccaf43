import math
from typing import Annotated, Literal

from pydantic import Field

from fcg.compiled import Floats
from fcg.geometries import Geometry
from fcg.laws.base import PowerLaw, Threshold, rate_function
from fcg.material import Material
from fcg.schema import Quantity


@rate_function
def _walker(constants: Floats, k_max: float, k_min: float, crack: float) -> float:
    c, m, gamma, threshold = constants[0], constants[1], constants[2], constants[3]
    delta_k = k_max - max(k_min, 0.0)
    if delta_k <= threshold:
        return 0.0
    # As logarithms, the two powers need not wait for each other.
    return c * math.exp(m * (gamma * math.log(delta_k) + (1 - gamma) * math.log(k_max)))


class Walker(PowerLaw):
    """da/dN = C [ΔK/(1 − R)^(1 − γ)]^m: Paris with a correction for the stress ratio. Use it when R
    varies and ΔK stays between the threshold and fracture."""

    title = "Walker"
    reference = "Walker (1970), as given by Shahani and others, Table 1, with n = 1 − γ"
    equation = _walker

    kind: Literal["walker"] = "walker"
    gamma: Annotated[float, Field(ge=0, le=1), Quantity()] = Field(title="Gamma, γ")
    """1 ignores the stress ratio; 0 lets K_max alone drive the crack."""
    threshold: Threshold | None = None
    """No growth at or below this ΔK, whatever the stress ratio."""

    @property
    def sees_stress_ratio(self) -> bool:
        return self.gamma < 1

    def constants(self, material: Material, specimen: Geometry) -> list[float]:
        return [self.coefficient(self.m), self.m, self.gamma, (self.threshold or 0) * self.k_scale]
