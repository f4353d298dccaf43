"""The body and its loads: what an interaction model is told about a case."""

from dataclasses import dataclass

from fcg.geometries import Geometry
from fcg.laws import GrowthLaw
from fcg.loading.sequence import Sequence
from fcg.material import Material


@dataclass(frozen=True)
class Setting:
    material: Material
    specimen: Geometry
    law: GrowthLaw
    loads: Sequence
    initial_crack: float
