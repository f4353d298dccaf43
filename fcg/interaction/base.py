"""What every load-interaction model provides."""

from abc import abstractmethod
from collections.abc import Callable, Iterable
from typing import ClassVar

from fcg.compiled import ADDRESS, FLAG, REAL, REALS, Floats, Pointer, caller
from fcg.loading.sequence import Spike
from fcg.result import Caution
from fcg.schema import Kind
from fcg.setting import Setting

_SIGNATURE = REAL(REALS, ADDRESS, REALS, REAL, REAL, REAL, FLAG)
call_model = caller(_SIGNATURE)


def growth_function(
    function: Callable[[Floats, int, Floats, float, float, float, bool], float],
) -> Pointer:
    """Mark `function(memory, law, constants, k_max, k_min, crack, applied)` as a model's equation.

    It returns the growth of one cycle in mm, and may write to `memory` only if `applied`: the
    integrator also asks what a cycle would do. It is called only with k_max > max(k_min, 0).
    """
    return Pointer(function, _SIGNATURE)


class Interaction(Kind):
    equation: ClassVar[Pointer]

    @abstractmethod
    def memory(self, setting: Setting) -> list[float]:
        """What `equation` reads and remembers, before the first cycle."""

    @abstractmethod
    def affected_length(self, setting: Setting, spike: Spike, crack: float) -> float:
        """The growth over which an overload applied at `crack` acts."""

    def cautions(self, setting: Setting) -> Iterable[Caution]:
        return ()
