from materials.models.lab import Fit, FitStatus, LabTest
from materials.models.library import (
    LAW_LABELS,
    PROPERTIES,
    Calibration,
    Law,
    Material,
    definition_of,
)

__all__ = [
    "LAW_LABELS",
    "PROPERTIES",
    "Calibration",
    "Fit",
    "FitStatus",
    "LabTest",
    "Law",
    "Material",
    "definition_of",
]
