from typing import Literal

import numpy as np
from numpy.polynomial.polynomial import polyval

from fcg.compiled import Floats
from fcg.geometries.base import Geometry
from fcg.schema import Length


class DoubleEdgeTension(Geometry):
    """Two equal edge cracks facing each other in a strip under tension, for 2a/W up to 0.95."""

    title = "Double edge crack, DENT"
    reference = "Tada's formula"
    crack_help = "From either edge to its tip."

    kind: Literal["double_edge_tension"] = "double_edge_tension"
    width: Length
    """W, the full width."""
    thickness: Length

    @property
    def span(self) -> float:
        return self.width / 2

    @property
    def crack_range(self) -> tuple[float, float]:
        return 0.0, 0.95 * self.span

    @property
    def section_area(self) -> float:
        return self.width * self.thickness

    @property
    def size_text(self) -> str:
        return f"width {self.width:g} mm, so each crack must be below {self.span:g} mm"

    def factor(self, crack: Floats) -> Floats:
        x = crack / self.span
        return np.asarray(polyval(x, (1.122, -0.561, -0.205, 0.471, -0.190)) / np.sqrt(1 - x))

    def limit_ratio(self, crack: Floats) -> Floats:
        return 1 - crack / self.span

    def yielding_excess(
        self, crack: Floats, stress: Floats | float, yield_strength: float
    ) -> Floats:
        return self.net_section_excess(crack, stress, yield_strength)
