import math
from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import Field

from fcg.compiled import Floats
from fcg.interaction.base import growth_function
from fcg.interaction.yield_zone import PARAMETER, ZONES, YieldZoneModel, required_k_squared
from fcg.laws.base import law_rate
from fcg.result import Caution
from fcg.schema import Quantity
from fcg.setting import Setting


@growth_function
def _willenborg(
    memory: Floats,
    law: int,
    constants: Floats,
    peak: float,
    valley: float,
    unit_k: float,
    crack: float,
    event: int,
) -> float:
    k_max, k_min = peak * unit_k, valley * unit_k
    required = required_k_squared(memory, k_max, crack, event)
    if required:
        reduction = (math.sqrt(required) - k_max) * memory[PARAMETER]
        k_max -= reduction
        k_min = min(k_min, max(k_min - reduction, 0.0))
    return law_rate(law, constants, k_max, k_min, crack)


class Willenborg(YieldZoneModel):
    """Inside an earlier, larger plastic zone a residual stress lowers K_max and K_min alike. Use
    it with a law that responds to the stress ratio."""

    title = "Generalised Willenborg"
    reference = "Willenborg, Engle and Wood (1971), with Gallagher's shut-off ratio"
    equation = _willenborg
    rank = 2
    formulas = (
        ZONES,
        "While a + r < b, K_max and K_min fall by K_max (√((b − a)/r) − 1)/(shut-off ratio − "
        "1), and K_min no further than 0.",
    )

    kind: Literal["willenborg"] = "willenborg"
    shutoff_ratio: Annotated[float, Field(gt=1, le=100), Quantity()] = Field(
        default=3, title="Shut-off ratio"
    )
    """The overload ratio that arrests the crack. A higher value gives less delay."""

    def memory(self, setting: Setting) -> list[float]:
        return [*self.zone_memory(setting), 1 / (self.shutoff_ratio - 1)]

    def cautions(self, setting: Setting, final_crack: float) -> Iterable[Caution]:
        yield from super().cautions(setting, final_crack)
        loads = setting.loads
        varies = loads.spikes or not loads.constant_amplitude
        if varies and not setting.law.sees_stress_ratio and loads.extremes[1].max() > 0:
            yield Caution(
                code="retardation_needs_stress_ratio",
                message="Willenborg's model retards by lowering the stress ratio, which the "
                f"{setting.law.title} law ignores. It delays the crack only where it takes K_min "
                "to 0, so the delay may be much too short.",
            )
