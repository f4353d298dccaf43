import math
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from fcg.case import Case
from fcg.growth.run import Progress
from fcg.result import Caution, Curve, Result, StopReason
from fcg.schema import MOST_CYCLES, Length, Number, Problems, Quantity
from fcg.single import predict_single
from fcg.studies.base import Study, StudyResult
from fcg.studies.work import Rows, Work
from fcg.units import gross_stress

_POINTS = 200


class InspectionResult(StudyResult):
    kind: Literal["inspection"] = "inspection"
    limit_load: float
    """As given, or the spectrum's highest load. Loads are in the spectrum's unit."""
    critical_crack: float
    governed_by: StopReason
    """What sets that length."""
    detectable_life: int | None
    """Cycles from the detectable to the critical crack. Null if it arrests."""
    interval: int | None
    first_inspection: int | None
    """The lives from the detectable and from the initial crack, over the safety factor."""
    crack: tuple[float, ...]
    fracture_strength: tuple[float, ...] | None
    collapse_strength: tuple[float, ...] | None
    """The residual strength at each of `crack` is the lower. Null for a check that is not made."""
    curve: Curve | None
    """From the detectable crack."""


class Inspection(Study):
    """Residual strength, the critical crack, and the interval at which a crack of the detectable
    size is found in time."""

    title = "Inspection interval"

    kind: Literal["inspection"] = "inspection"
    detectable_crack: Length
    """The longest crack that an inspection can miss, measured as the initial crack is."""
    safety_factor: Annotated[float, Field(ge=1, le=1000), Quantity()] = 2
    """On the life."""
    limit_load: Number | None = None
    """The load that the part must always bear, in the spectrum's unit. If empty, the spectrum's
    highest, overloads included."""

    def work(self) -> "_Inspecting":
        return _Inspecting(self)

    def problems(self) -> Problems:
        if not self.case.specimen.covers(self.detectable_crack):
            low, high = self.case.specimen.crack_range
            yield (
                "detectable_crack",
                f"Detectable crack {self.detectable_crack:g} mm is outside the K solution, from "
                f"{low:g} mm to below {high:g} mm.",
            )
        if self.highest_load <= 0:
            yield "case", "The spectrum has no tension, so no crack is critical."
        elif self.limit_load is not None and self.limit_load < self.highest_load * (1 - 1e-9):
            yield (
                "limit_load",
                f"Limit load {self.limit_load:g} is below the spectrum's highest load, "
                f"{self.highest_load:g} {self.case.spectrum.unit}.",
            )

    @property
    def highest_load(self) -> float:
        spectrum = self.case.spectrum
        return spectrum.highest_peak * max([1, *(each.ratio for each in spectrum.overloads)])


class _Inspecting(Work[InspectionResult]):
    """Its items are the lives from the detectable and from the initial crack."""

    def __init__(self, study: Inspection) -> None:
        self._study, case = study, study.case
        self._setting = setting = case.setting()
        self._starts = study.detectable_crack, case.initial_crack
        self._load = study.limit_load or study.highest_load
        self._to_stress = gross_stress(case.spectrum.unit, case.specimen.section_area)
        end = setting.longest_crack
        self._critical: float = end
        self._cause: StopReason = "final_crack" if end == case.final_crack else "geometry_limit"
        if failure := setting.failure(self._load * self._to_stress, min(*self._starts, end), end):
            self._critical, self._cause = failure

    def items(self, report: Progress) -> Sequence[int]:
        return [n for n, start in enumerate(self._starts) if start < self._critical * (1 - 1e-9)]

    def evaluate(self, item: int, report: Progress) -> Any:
        # Nobody knows where in an interval a single overload falls, so it earns no delay.
        case = self._study.case
        repeated = [each for each in case.spectrum.overloads if each.every]
        changes = {
            "spectrum": {**dict(case.spectrum), "overloads": repeated},
            "initial_crack": self._starts[item],
            "final_crack": self._critical,
            "scatter": None,
            "cycle_limit": MOST_CYCLES,
        }
        return predict_single(Case.parse(dict(case) | changes), report).document()

    def finish(self, rows: Rows, report: Progress) -> InspectionResult:
        study, setting, specimen = self._study, self._setting, self._setting.specimen
        results = {item: Result.parse(row) for item, row in rows.items()}
        lives = [results[n].life_cycles if n in results else 0 for n in range(2)]
        interval, first = (life and math.floor(life / study.safety_factor) for life in lives)
        longest = min(1.6 * max(self._critical, *self._starts), specimen.crack_range[1])
        cracks = np.geomspace(min(self._starts), longest, _POINTS)
        fracture = setting.fracture_k / specimen.unit_k(cracks) / self._to_stress
        collapse = setting.material.flow_stress * specimen.limit_ratio(cracks) / self._to_stress
        inherited = {w.code: w for n in sorted(results, reverse=True) for w in results[n].warnings}
        return InspectionResult(
            limit_load=self._load,
            critical_crack=self._critical,
            governed_by=self._cause,
            detectable_life=lives[0],
            interval=interval,
            first_inspection=first,
            crack=cracks.tolist(),
            fracture_strength=fracture.tolist() if math.isfinite(setting.fracture_k) else None,
            collapse_strength=collapse.tolist() if setting.collapses else None,
            curve=results[0].curve if 0 in results else None,
            warnings=(
                *self._cautions(0 in results),
                *study.scatter_ignored(),
                *(w for code, w in inherited.items() if code != "fails_before_final_crack"),
            ),
        )

    def _cautions(self, in_time: bool) -> Iterator[Caution]:
        if not in_time:
            yield Caution(
                code="not_detectable_in_time",
                message=f"The crack is critical at {self._critical:.4g} mm, before it can be "
                "detected. No interval is safe.",
            )
        if self._cause == "geometry_limit":
            yield Caution(
                code="life_is_lower_bound",
                message="The part still bears the limit load where the K solution ends. That "
                "length "
                "stands in for the critical crack, so the interval is on the safe side.",
            )
        if any(not each.every for each in self._study.case.spectrum.overloads):
            yield Caution(
                code="single_overloads_not_credited",
                message="Single overloads count towards the limit load, but earn no delay: an "
                "interval must hold whether or not one falls in it.",
            )
