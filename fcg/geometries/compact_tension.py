from typing import Literal

import numpy as np
from numpy.polynomial.polynomial import polyval

from fcg.compiled import Floats
from fcg.geometries.base import Geometry, eccentric_limit_ratio
from fcg.schema import Length


class CompactTension(Geometry):
    """The standard pin-loaded specimen: K = P f(a/W)/(B √W), for a/W from 0.2 to 0.95."""

    title = "Compact tension, C(T)"
    reference = "ASTM E647, as given by Bao, Cai and Dan (2015), Eq. 20"
    crack_help = "From the load line to the tip."
    pin_loaded = True

    kind: Literal["compact_tension"] = "compact_tension"
    width: Length
    """W, from the load line to the back face."""
    thickness: Length

    @property
    def span(self) -> float:
        return self.width

    @property
    def crack_range(self) -> tuple[float, float]:
        return 0.2 * self.width, 0.95 * self.width

    def factor(self, crack: Floats) -> Floats:
        x = crack / self.width
        f = (2 + x) / (1 - x) ** 1.5 * polyval(x, (0.886, 4.64, -13.32, 14.72, -5.6))
        return f / np.sqrt(np.pi * x)

    def limit_ratio(self, crack: Floats) -> Floats:
        return eccentric_limit_ratio(crack, self.width, offset=0)
