from typing import Annotated, Literal

from pydantic import Field

from fcg.compiled import Floats
from fcg.interaction.base import growth_function
from fcg.interaction.yield_zone import PARAMETER, YieldZoneModel, zone_share
from fcg.laws.base import call_law
from fcg.schema import Quantity
from fcg.setting import Setting


@growth_function
def _wheeler(
    memory: Floats,
    law: int,
    constants: Floats,
    k_max: float,
    k_min: float,
    crack: float,
    applied: bool,
) -> float:
    share = zone_share(memory, k_max, crack, applied)
    rate = call_law(law, constants, k_max, k_min, crack)
    return rate if share == 1 else rate * share ** memory[PARAMETER]


class Wheeler(YieldZoneModel):
    """Inside an earlier, larger plastic zone the rate is multiplied by (r/(b − a))^exponent. Use
    it when you have tests to fit the exponent to."""

    title = "Wheeler"
    reference = "Wheeler (1972)"
    equation = _wheeler

    kind: Literal["wheeler"] = "wheeler"
    exponent: Annotated[float, Field(ge=0, le=20), Quantity()] = 1.5
    """Empirical: it depends on the material and the spectrum. 0 gives no retardation."""

    def memory(self, setting: Setting) -> list[float]:
        return [*self.zone_memory(setting), self.exponent]
