"""What a fit of a growth law takes and gives."""

from typing import Any, Literal

from pydantic import Field, field_validator

from fcg.case import AnyLaw, AnySpecimen
from fcg.lab.records import Columns
from fcg.lab.reduction import Flag, Method
from fcg.material import Material
from fcg.result import Caution
from fcg.schema import Document, Length, Number
from fcg.units import LoadUnit


class GrowthTest(Document):
    """Constant-amplitude tests under one load. Their record is a file."""

    material: Material
    specimen: AnySpecimen
    unit: LoadUnit
    max: Number
    min: Number
    law: dict[str, Any]
    """A kind, or an object with a kind and the constants to hold fixed, in m/cycle and MPa√m."""
    columns: Columns = Columns()
    reduction: Method = "polynomial"
    """ASTM E647's seven-point incremental polynomial, or its secant method."""
    fit_to: Literal["curves", "rates"] = "curves"
    """The a–N curves, or the logarithm of the rates."""
    crack_range: tuple[Length, Length] = Field(default=(1e-6, 1e6))
    """Points outside it are flagged and left out."""

    @field_validator("law", mode="before")
    @classmethod
    def _kind_alone(cls, law: Any) -> Any:
        return {"kind": law} if isinstance(law, str) else law


class ReducedSpecimen(Document):
    name: str
    crack: tuple[float, ...]
    delta_k: tuple[float | None, ...]
    """Null outside the K solution."""
    rate: tuple[float, ...]
    flags: tuple[Flag, ...]
    residuals: tuple[float | None, ...]
    """log₁₀ of the measured rate over the law's. Null for a flagged point."""
    measured_cycles: float | None
    predicted_cycles: float | None
    """Both across the specimen's usable points. Null if it has too few."""


class LawFit(Document):
    law: AnyLaw
    """Ready for a case, with the range of ΔK and R that the data cover."""
    intervals: dict[str, tuple[float, float]]
    """95% confidence for each fitted constant."""
    upper_law: AnyLaw
    lower_law: AnyLaw
    """Two standard deviations of the points' log rates to either side."""
    point_log10_sd: float
    rate_log10_sd: float | None
    """The scatter between specimens. Null with only one."""
    specimens: tuple[ReducedSpecimen, ...]
    warnings: tuple[Caution, ...]
