"""The case: one document that describes a whole prediction."""

import math
from typing import TYPE_CHECKING, Literal

from fcg.geometries import GEOMETRIES, Geometry
from fcg.interaction import INTERACTIONS, Interaction
from fcg.interaction.none import NoInteraction
from fcg.laws import LAWS, GrowthLaw
from fcg.loading.sequence import Sequence
from fcg.loading.spectrum import Spectrum
from fcg.material import Material
from fcg.schema import MOST_CYCLES, Count, Document, Length, Name, Problems, Text, one_of
from fcg.setting import Setting
from fcg.version import FORMAT_VERSION

if TYPE_CHECKING:
    AnyLaw = GrowthLaw
    AnySpecimen = Geometry
    AnyInteraction = Interaction
else:
    AnyLaw, AnySpecimen, AnyInteraction = one_of(LAWS), one_of(GEOMETRIES), one_of(INTERACTIONS)


class Case(Document):
    """A case with every name resolved. Bare numbers are in mm, MPa or MPa√m."""

    format_version: Literal[1] = FORMAT_VERSION
    name: Name = ""
    """A title for lists and downloads."""
    notes: Text = ""
    material: Material
    law: AnyLaw
    """A submitted case may leave it out, to take its stored material's default."""
    specimen: AnySpecimen
    spectrum: Spectrum
    interaction: AnyInteraction = NoInteraction()
    initial_crack: Length
    """For a centre crack, the half-length."""
    final_crack: Length | None = None
    """If empty, the crack grows until the part fails."""
    stop_at_fracture: bool = True
    """Stop when K_max reaches the material's toughness. A law's own Kc always stops the run."""
    stop_at_collapse: bool = True
    """Stop when the load reaches the ligament's plastic limit."""
    cycle_limit: Count = MOST_CYCLES
    """Stop after this many cycles."""

    @property
    def fracture_k(self) -> float:
        """The K_max that stops the run; infinite if there is none."""
        toughness = self.material.toughness if self.stop_at_fracture else None
        return min(toughness or math.inf, self.law.critical_k)

    @property
    def longest_crack(self) -> float:
        """Where the run ends if nothing stops it sooner."""
        return min(self.final_crack or math.inf, self.specimen.crack_range[1])

    def setting(self) -> Setting:
        return Setting(
            material=self.material,
            specimen=self.specimen,
            law=self.law,
            loads=Sequence.of(self.spectrum, self.specimen.section_area),
            initial_crack=self.initial_crack,
            longest_crack=self.longest_crack,
            fracture_k=self.fracture_k,
            collapses=self.stop_at_collapse,
        )

    def problems(self) -> Problems:
        found = [
            *self._crack_problems(),
            *self.specimen.load_problems(self.spectrum.unit, "spectrum.unit"),
            *self.law.conflicts(self.material, self.specimen),
        ]
        if found or not self.interaction.has_scope:
            return found
        return self.interaction.conflicts(self.setting())

    def _crack_problems(self) -> Problems:
        specimen, initial, final = self.specimen, self.initial_crack, self.final_crack
        outside = f"is not inside the specimen ({specimen.size_text})."
        crack = "crack half-length" if specimen.centre_crack else "crack"
        if initial >= specimen.span:
            yield "initial_crack", f"Initial {crack} {initial:g} mm {outside}"
        elif not specimen.covers(initial):
            shortest, longest = specimen.crack_range
            yield (
                "initial_crack",
                f"Initial {crack} {initial:g} mm is outside the range of this specimen's K "
                f"solution, from {shortest:g} mm to below {longest:g} mm.",
            )
        if final is None:
            unbounded = math.isinf(specimen.span) and math.isinf(self.fracture_k)
            if unbounded and self.cycle_limit == MOST_CYCLES:
                yield (
                    "final_crack",
                    "Final crack is required: with no width and no toughness, nothing would stop "
                    "the crack.",
                )
        elif final <= initial:
            yield (
                "final_crack",
                f"Final {crack} {final:g} mm must be above the initial crack ({initial:g} mm).",
            )
        elif final >= specimen.span:
            yield "final_crack", f"Final {crack} {final:g} mm {outside}"
        for index, overload in enumerate(self.spectrum.overloads):
            at, path = overload.at_crack, f"spectrum.overloads.{index}.at_crack"
            if at is not None and at >= specimen.span:
                yield path, f"The overload at {at:g} mm {outside}"
            elif at is not None and at < initial * (1 - 1e-12):
                yield (
                    path,
                    f"The overload at {at:g} mm is before the initial crack ({initial:g} mm).",
                )
