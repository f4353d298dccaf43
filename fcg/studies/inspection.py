import math
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal

from pydantic import Field

from fcg.case import Case
from fcg.critical import Critical, critical_front, critical_through
from fcg.geometries.part_through import PartThrough
from fcg.growth.run import Progress
from fcg.result import Caution, Curve, Result, StopReason
from fcg.schema import MOST_CYCLES, Length, Number, Problems, Quantity
from fcg.single import predict_single
from fcg.studies.base import Study, StudyResult
from fcg.studies.work import Rows, Work
from fcg.units import gross_stress


class InspectionResult(StudyResult):
    kind: Literal["inspection"] = "inspection"
    limit_load: float
    """As given, or the spectrum's highest load. Loads are in the spectrum's unit."""
    critical_crack: float
    critical_length: float | None = None
    """For a crack that starts part-through: its length c. `critical_crack` is then its depth, and
    `crack` holds lengths."""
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
    formulas = (
        "Interval = the cycles from the detectable to the critical crack, over the safety factor. "
        "The first inspection counts from the initial crack.",
        "The critical crack is the shortest that fractures or collapses under the limit load, or "
        "the final crack if that is shorter.",
    )

    kind: Literal["inspection"] = "inspection"
    detectable_crack: Length
    """The longest crack that an inspection can miss, measured as the initial crack is. A
    part-through one has the same aspect ratio."""
    safety_factor: Annotated[float, Field(ge=1, le=1000), Quantity()] = 2
    """On the life."""
    limit_load: Number | None = None
    """The load that the part must always bear. If empty, the spectrum's highest, overloads
    included."""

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
        elif isinstance(body := self.case.specimen, PartThrough) and not body.holds(
            self.detectable_crack, self.detectable_crack / body.aspect_ratio, 1e-9
        ):
            yield (
                "detectable_crack",
                "At this depth and aspect ratio the crack is outside the K solution.",
            )
        if (highest := self.case.spectrum.highest_load) <= 0:
            yield "case", "The spectrum has no tension, so no crack is critical."
        elif self.limit_load is not None and self.limit_load < highest * (1 - 1e-9):
            yield (
                "limit_load",
                f"Limit load {self.limit_load:g} {self.case.spectrum.unit} is below the "
                f"spectrum's highest load, {highest:g} {self.case.spectrum.unit}.",
            )


class _Inspecting(Work[InspectionResult]):
    """Its items are the lives from the detectable and from the initial crack."""

    def __init__(self, study: Inspection) -> None:
        self._study, case = study, study.case
        self._starts = study.detectable_crack, case.initial_crack
        self._load = study.limit_load or case.spectrum.highest_load
        self._to_stress = gross_stress(case.spectrum.unit, case.specimen.section_area)
        # Nobody knows where in an interval a single overload falls, so it earns no delay.
        repeated = [each for each in case.spectrum.overloads if each.every]
        spectrum = {**dict(case.spectrum), "overloads": repeated}
        self._case = Case.parse(
            dict(case) | {"spectrum": spectrum, "scatter": None, "cycle_limit": MOST_CYCLES}
        )
        self._setting = self._case.setting()
        self._found: dict[int, Critical] = {}

    def items(self, report: Progress) -> Sequence[int]:
        return range(2)

    def evaluate(self, item: int, report: Progress) -> Any:
        critical, start = self._critical(item, report), self._starts[item]
        if critical.reached:
            return None
        end: dict[str, Any] = {"final_crack": critical.crack}
        if critical.cause == "arrest":
            end = {}
        elif critical.length:
            end = {"final_crack": self._case.final_crack, "final_length": critical.length}
        return predict_single(
            Case.parse(dict(self._case) | end | {"initial_crack": start}), report
        ).document()

    def _critical(self, item: int, report: Progress) -> Critical:
        setting, start, stress = self._setting, self._starts[item], self._load * self._to_stress
        if item not in self._found:
            self._found[item] = (
                critical_front(setting, self._case.interaction, stress, start, report)
                if isinstance(setting.specimen, PartThrough)
                else critical_through(setting, stress, start, self._starts)
            )
        return self._found[item]

    def finish(self, rows: Rows, report: Progress) -> InspectionResult:
        study, setting, critical = self._study, self._setting, self._critical(0, report)
        results = {item: Result.parse(row) for item, row in rows.items() if row}
        lives = [results[n].life_cycles if n in results else 0 for n in range(2)]
        interval, first = (life and math.floor(life / study.safety_factor) for life in lives)
        fracture = setting.fracture_k / critical.unit_k / self._to_stress
        collapse = setting.material.flow_stress * critical.limit_ratio / self._to_stress
        inherited = {w.code: w for n in sorted(results, reverse=True) for w in results[n].warnings}
        return InspectionResult(
            limit_load=self._load,
            critical_crack=critical.crack,
            critical_length=critical.length,
            governed_by=critical.cause,
            detectable_life=lives[0],
            interval=interval,
            first_inspection=first,
            crack=critical.sizes.tolist(),
            fracture_strength=fracture.tolist() if math.isfinite(setting.fracture_k) else None,
            collapse_strength=collapse.tolist() if setting.collapses else None,
            curve=results[0].curve if 0 in results else None,
            warnings=(
                *self._cautions(critical),
                *study.scatter_ignored(),
                *(w for code, w in inherited.items() if code != "fails_before_final_crack"),
            ),
        )

    def _cautions(self, critical: Critical) -> Iterator[Caution]:
        if critical.reached:
            yield Caution(
                code="not_detectable_in_time",
                message=f"The crack is critical at {critical.crack:.4g} mm, before it can be "
                "detected. No interval is safe.",
            )
        if critical.cause == "geometry_limit":
            yield Caution(
                code="life_is_lower_bound",
                message="The part still bears the limit load where the K solution ends. That "
                "length stands in for the critical crack, so the interval is on the safe side.",
            )
        if any(not each.every for each in self._study.case.spectrum.overloads):
            yield Caution(
                code="single_overloads_not_credited",
                message="Single overloads count towards the limit load, but earn no delay: an "
                "interval must hold whether or not one falls in it.",
            )
