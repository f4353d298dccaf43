import math
from collections.abc import Iterable
from typing import Literal

from pydantic import Field

from fcg.compiled import Floats, kernel
from fcg.geometries import Geometry
from fcg.laws.base import PowerLaw, rate_function
from fcg.material import Material
from fcg.plasticity import constraint_factor, opening_ratio, opening_terms
from fcg.result import Caution
from fcg.schema import Problems
from fcg.units import MM_PER_M

# Newman's A0 has a branch point where the stress reaches the flow stress.
_HIGHEST_STRESS_RATIO = 0.95


@kernel
def _effective_stress(k_max: float, crack: float, span: float, divisor: float) -> float:
    """The stress that gives a centre crack the same K at the same a/W (Eqs. 16 and 21).

    Eq. 21 divides the secant by 2, and Bao's constants were fitted with it so. A centre crack
    takes the divisor 1, which returns its own gross stress.
    """
    factor_squared = 1 / (divisor * math.cos(math.pi / 2 * crack / span))
    return k_max / math.sqrt(factor_squared * math.pi * crack / MM_PER_M)


@rate_function
def _closure(constants: Floats, k_max: float, k_min: float, crack: float) -> float:
    c, m, flow_stress, poisson = constants[0], constants[1], constants[2], constants[3]
    thickness, span, divisor = constants[4], constants[5], constants[6]
    stress = _effective_stress(k_max, crack, span, divisor)
    constraint = constraint_factor(k_max, flow_stress, thickness, poisson)
    a0, a1 = opening_terms(constraint, min(stress / flow_stress, _HIGHEST_STRESS_RATIO))
    return c * (k_max * (1 - opening_ratio(k_min / k_max, a0, a1))) ** m


def _divisor(specimen: Geometry) -> float:
    return 1.0 if specimen.centre_crack else 2.0


class Closure(PowerLaw):
    """da/dN = C ΔK_eff^m, where plasticity-induced closure gives ΔK_eff from the stress ratio, the
    thickness and the type of specimen."""

    title = "Closure (Bao)"
    reference = "Bao, Cai and Dan (2015), Eqs. 10–16 and 21"
    equation = _closure
    sees_compression = True
    needs_crack = True

    kind: Literal["closure"] = "closure"
    t_stress: bool = Field(default=False, title="T-stress")
    """Whether the T-stress modifies the flow stress (Eq. 26). Only false is supported."""

    def constants(self, material: Material, specimen: Geometry) -> list[float]:
        assert specimen.thickness is not None
        return [
            *(self.coefficient(self.m), self.m, material.flow_stress, material.poisson_ratio),
            *(specimen.thickness, specimen.span, _divisor(specimen)),
        ]

    def problems(self) -> Problems:
        yield from super().problems()
        if self.t_stress:
            yield "t_stress", "The T-stress correction is not available. Set t_stress to false."

    def conflicts(self, material: Material, specimen: Geometry) -> Problems:
        if specimen.thickness is None:
            yield "specimen.thickness", "Thickness is required by the closure law."

    def cautions(
        self, material: Material, specimen: Geometry, stress: float, cracks: Floats
    ) -> Iterable[Caution]:
        highest = max(
            _effective_stress(k_max, crack, specimen.span, _divisor(specimen))
            for k_max, crack in zip(stress * specimen.unit_k(cracks), cracks, strict=True)
        )
        if highest > _HIGHEST_STRESS_RATIO * material.flow_stress:
            yield Caution(
                code="closure_stress_bounded",
                message=f"The closure law's effective stress reaches "
                f"{highest / material.flow_stress:.2f} of the flow stress. Newman's equation fails "
                f"at 1, so the ratio was held at {_HIGHEST_STRESS_RATIO}.",
            )
