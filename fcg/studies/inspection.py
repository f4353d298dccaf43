import math
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
from pydantic import Field

from fcg.case import Case
from fcg.compiled import Floats
from fcg.geometries.part_through import PartThrough
from fcg.growth.run import Progress
from fcg.growth.traced import LENGTH, LENGTH_UNIT_K, LIMIT, PLACE, UNIT_K
from fcg.result import Caution, Curve, Result, StopReason
from fcg.schema import MOST_CYCLES, Length, Number, Problems, Quantity
from fcg.single import predict_single
from fcg.studies.base import Study, StudyResult
from fcg.studies.work import Rows, Work, run_varied
from fcg.units import gross_stress

_POINTS = 200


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

    kind: Literal["inspection"] = "inspection"
    detectable_crack: Length
    """The longest crack that an inspection can miss, measured as the initial crack is. A
    part-through one has the same aspect ratio."""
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
        elif isinstance(body := self.case.specimen, PartThrough) and not body.holds(
            self.detectable_crack, self.detectable_crack / body.aspect_ratio, 1e-9
        ):
            yield (
                "detectable_crack",
                "At this depth and aspect ratio the crack is outside the K solution.",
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


class _Critical(NamedTuple):
    """Where a crack from one start can no longer bear the limit load."""

    crack: float
    length: float | None
    cause: StopReason
    reached: bool
    """Whether it is so from the start."""
    sizes: Floats
    unit_k: Floats
    limit_ratio: Floats


class _Inspecting(Work[InspectionResult]):
    """Its items are the lives from the detectable and from the initial crack."""

    def __init__(self, study: Inspection) -> None:
        self._study, case = study, study.case
        self._starts = study.detectable_crack, case.initial_crack
        self._load = study.limit_load or study.highest_load
        self._to_stress = gross_stress(case.spectrum.unit, case.specimen.section_area)
        # Nobody knows where in an interval a single overload falls, so it earns no delay.
        repeated = [each for each in case.spectrum.overloads if each.every]
        spectrum = {**dict(case.spectrum), "overloads": repeated}
        self._case = Case.parse(
            dict(case) | {"spectrum": spectrum, "scatter": None, "cycle_limit": MOST_CYCLES}
        )
        self._setting = self._case.setting()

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

    def _critical(self, item: int, report: Progress) -> _Critical:
        setting, specimen, start = self._setting, self._setting.specimen, self._starts[item]
        stress, end = self._load * self._to_stress, setting.longest_crack
        if isinstance(specimen, PartThrough):
            return self._along_front(specimen, start, report)
        cause: StopReason = "final_crack" if end == setting.final_crack else "geometry_limit"
        end, cause = setting.failure(stress, min(*self._starts, end), end) or (end, cause)
        longest = min(1.6 * max(end, *self._starts), specimen.crack_range[1])
        cracks = np.geomspace(min(self._starts), longest, _POINTS)
        reached = start >= end * (1 - 1e-9)
        return _Critical(
            end, None, cause, reached, cracks, specimen.unit_k(cracks), specimen.limit_ratio(cracks)
        )

    def _along_front(self, body: PartThrough, start: float, report: Progress) -> _Critical:
        """The strength depends on the shape, so the crack is first grown to its stop."""
        setting, stress = self._setting, self._load * self._to_stress
        final = None if start >= setting.longest_crack else setting.final_crack
        outcome = run_varied(
            setting,
            self._case.interaction,
            lambda done: report(0),
            initial_crack=start,
            final_crack=final,
        )
        assert outcome.front
        rows = outcome.front.rows
        depths, lengths = np.minimum(rows[:, PLACE], body.span), rows[:, LENGTH]
        unit_k = rows[:, [UNIT_K, LENGTH_UNIT_K]].max(axis=1)
        used = np.array(
            [
                stress * unit_k / setting.fracture_k,
                setting.collapses * stress / (setting.material.flow_stress * rows[:, LIMIT]),
            ]
        )
        worst, cause = np.maximum.accumulate(used.max(axis=0)), outcome.stop_reason
        if worst[-1] >= 1:
            cause = "collapse" if used[:, (worst >= 1).argmax()].argmax() else "fracture"
        depth, length = (
            float(np.interp(1, worst, each) if worst[-1] >= 1 else each[-1])
            for each in (depths, lengths)
        )
        reached = final != setting.final_crack or (
            length <= lengths[0] * (1 + 1e-9) and cause != "arrest"
        )
        return _Critical(depth, length, cause, reached, lengths, unit_k, rows[:, LIMIT])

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

    def _cautions(self, critical: _Critical) -> Iterator[Caution]:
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
                "length "
                "stands in for the critical crack, so the interval is on the safe side.",
            )
        if any(not each.every for each in self._study.case.spectrum.overloads):
            yield Caution(
                code="single_overloads_not_credited",
                message="Single overloads count towards the limit load, but earn no delay: an "
                "interval must hold whether or not one falls in it.",
            )
