from typing import Literal

import numpy as np

from fcg.compiled import Floats
from fcg.geometries.base import Geometry
from fcg.geometries.stored import stored_biaxiality
from fcg.schema import Length


class MiddleTension(Geometry):
    """A centre crack in a plate under tension: K = σ √(πa sec(πa/W)), for 2a/W up to 0.95."""

    title = "Middle tension, M(T)"
    reference = "ASTM E647, as given by Bao, Cai and Dan (2015), Eq. 19"
    crack_label = "half-length a"
    crack_help = "Half the distance from tip to tip."
    centre_crack = True

    kind: Literal["middle_tension"] = "middle_tension"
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
        return f"width {self.width:g} mm, so the half-length must be below {self.span:g} mm"

    def factor(self, crack: Floats) -> Floats:
        return np.cos(np.pi * crack / self.width) ** -0.5

    def limit_ratio(self, crack: Floats) -> Floats:
        return 1 - crack / self.span

    def mouth_opening(self, crack: Floats) -> Floats:
        x = crack / self.span  # Tada's fit, at the centre of the crack.
        smooth = -0.071 - 0.535 * x + 0.169 * x**2 - 0.090 * x**3 + 0.020 * x**4
        return 4 * crack * (smooth - 1.071 * np.log1p(-x) / x)

    def yielding_excess(
        self, crack: Floats, stress: Floats | float, yield_strength: float
    ) -> Floats:
        return self.net_section_excess(crack, stress, yield_strength)

    def biaxiality(self, crack: Floats) -> Floats:
        return stored_biaxiality(self.kind, crack / self.span)
