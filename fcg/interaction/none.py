from collections.abc import Iterable
from typing import Literal

from fcg.compiled import Floats
from fcg.interaction.base import Interaction, growth_function
from fcg.laws.base import call_law
from fcg.loading.sequence import Spike
from fcg.result import Caution
from fcg.setting import Setting


@growth_function
def _unaffected(
    memory: Floats,
    law: int,
    constants: Floats,
    k_max: float,
    k_min: float,
    crack: float,
    applied: bool,
) -> float:
    return call_law(law, constants, k_max, k_min, crack)


class NoInteraction(Interaction):
    """Each cycle grows the crack as if it were alone. Overloads cause no delay."""

    title = "No interaction"
    equation = _unaffected

    kind: Literal["none"] = "none"

    def memory(self, setting: Setting) -> list[float]:
        return []

    def affected_length(self, setting: Setting, spike: Spike, crack: float) -> float:
        return 0.0

    def cautions(self, setting: Setting) -> Iterable[Caution]:
        if setting.loads.spikes:
            yield Caution(
                code="no_interaction",
                message="The spectrum has overloads but no interaction model is chosen, so they "
                "cause no delay. Choose a model to predict one.",
            )
