"""A spectrum as the integrator applies it: gross stresses in MPa, in order."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fcg.compiled import Floats, Integers
from fcg.loading.mixed_mode import opening_share
from fcg.loading.rainflow import count_cycles
from fcg.loading.spectrum import Overload, Spectrum
from fcg.units import gross_stress


@dataclass(frozen=True)
class Spike:
    """An overload in MPa."""

    stated: Overload
    peak: float
    """The opening (mode I) part, which grows and retards the crack."""
    equivalent: float
    """The stress of the equivalent K, on which failure is judged."""
    underload: float
    """Infinite if there is none."""


@dataclass(frozen=True)
class Sequence:
    """One pass of the spectrum, as segments of equal cycles. No two neighbours are equal."""

    peaks: Floats
    valleys: Floats
    counts: Integers
    spikes: tuple[Spike, ...]

    @classmethod
    def of(cls, spectrum: Spectrum, section_area: float | None) -> "Sequence":
        to_stress = gross_stress(spectrum.unit, section_area)
        peaks, valleys, counts = _cycles(spectrum)
        starts = np.flatnonzero(np.append(True, (np.diff(peaks) != 0) | (np.diff(valleys) != 0)))
        highest = float(peaks.max()) * to_stress
        spikes = tuple(
            Spike(
                stated=overload,
                peak=overload.ratio * highest * opening_share(overload.angle),
                equivalent=overload.ratio * highest,
                underload=math.inf
                if overload.underload is None
                else overload.underload * to_stress,
            )
            for overload in spectrum.overloads
        )
        merged = np.add.reduceat(counts, starts)
        return cls(peaks[starts] * to_stress, valleys[starts] * to_stress, merged, spikes)

    @property
    def constant_amplitude(self) -> bool:
        """Whether all cycles but the overloads are the same."""
        return len(self.peaks) == 1

    @cached_property
    def highest_peak(self) -> float:
        return float(self.peaks.max())

    @cached_property
    def widest_cycle(self) -> tuple[float, float]:
        """The peak and valley of the cycle with the widest tensile range."""
        index = np.argmax(self.peaks - np.maximum(self.valleys, 0))
        return float(self.peaks[index]), float(self.valleys[index])


def _cycles(spectrum: Spectrum) -> tuple[Floats, Floats, Integers]:
    if spectrum.blocks:
        peaks = np.array([block.max for block in spectrum.blocks])
        valleys = np.array([block.min for block in spectrum.blocks])
        return peaks, valleys, np.array([block.cycles for block in spectrum.blocks], np.int64)
    counted = count_cycles(spectrum.history.values * spectrum.scale + spectrum.offset)
    return counted.peaks, counted.valleys, counted.counts.astype(np.int64)
