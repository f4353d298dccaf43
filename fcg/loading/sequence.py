"""A spectrum as the integrator applies it: gross stresses in MPa, in order."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fcg.compiled import Floats, Integers, kernel
from fcg.loading.mixed_mode import opening_share
from fcg.loading.rainflow import count_cycles
from fcg.loading.spectrum import Overload, Spectrum
from fcg.units import gross_stress

NEVER = 2**62
"""A cycle count that no run reaches."""

_BANDS, _JUDGED = 60, 50_000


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
    """One pass of the spectrum, as segments of equal cycles."""

    peaks: Floats
    valleys: Floats
    ends: Integers
    """The position in a pass at which each segment ends. Empty if each is one cycle."""
    spikes: tuple[Spike, ...]
    telling: Integers
    """The few segments that hold every extreme, in order: they stand for all in a check."""

    @classmethod
    def of(cls, spectrum: Spectrum, section_area: float | None) -> "Sequence":
        to_stress = gross_stress(spectrum.unit, section_area)
        cycles = cls.of_cycles(*_segments(spectrum, to_stress))
        highest = cycles.highest_peak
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
        return replace(cycles, spikes=spikes)

    @classmethod
    def of_cycles(cls, peaks: Floats, valleys: Floats, ends: Integers | None = None) -> "Sequence":
        ends = np.empty(0, np.int64) if ends is None else ends
        return cls(peaks, valleys, ends, (), np.unique(_telling(peaks, valleys)))

    def scaled(self, factor: float) -> "Sequence":
        if factor == 1:
            return self
        spikes = tuple(
            Spike(
                each.stated,
                *(factor * load for load in (each.peak, each.equivalent, each.underload)),
            )
            for each in self.spikes
        )
        return replace(
            self, peaks=self.peaks * factor, valleys=self.valleys * factor, spikes=spikes
        )

    @property
    def constant_amplitude(self) -> bool:
        """Whether all cycles but the overloads are the same."""
        return len(self.peaks) == 1

    @property
    def length(self) -> int:
        """The cycles in a pass."""
        return int(self.ends[-1]) if len(self.ends) else len(self.peaks)

    def start_of(self, segment: int) -> int:
        return int(self.ends[segment - 1]) if len(self.ends) and segment else segment

    def segment_at(self, position: int) -> int:
        within = position % self.length
        return int(self.ends.searchsorted(within, side="right")) if len(self.ends) else within

    @cached_property
    def extremes(self) -> tuple[Floats, Floats]:
        """The peaks and valleys of the telling segments."""
        return self.peaks[self.telling], self.valleys[self.telling]

    @cached_property
    def highest_peak(self) -> float:
        return float(self.extremes[0].max())

    @cached_property
    def lowest_valley(self) -> float:
        return float(self.extremes[1].min())

    @property
    def recurring_stress(self) -> float:
        """The highest stress that comes again and again."""
        return max([self.highest_peak, *(s.equivalent for s in self.spikes if s.stated.every)])

    @cached_property
    def widest_cycle(self) -> tuple[float, float]:
        """The peak and valley of the cycle with the widest tensile range."""
        peaks, valleys = self.extremes
        index = np.argmax(peaks - np.maximum(valleys, 0))
        return float(peaks[index]), float(valleys[index])


def _segments(spectrum: Spectrum, to_stress: float) -> tuple[Floats, Floats, Integers]:
    counts: NDArray[Any]
    if spectrum.blocks:
        peaks = np.array([block.max for block in spectrum.blocks]) * to_stress
        valleys = np.array([block.min for block in spectrum.blocks]) * to_stress
        counts = np.array([block.cycles for block in spectrum.blocks], np.int64)
    else:
        scale, offset = spectrum.scale * to_stress, spectrum.offset * to_stress
        peaks, valleys, counts = count_cycles(spectrum.history.values, scale=scale, offset=offset)

    def changes(count: int) -> NDArray[np.bool_]:
        return np.asarray((np.diff(peaks[:count]) != 0) | (np.diff(valleys[:count]) != 0))

    if not spectrum.blocks and len(peaks) > 2 and changes(_JUDGED).mean() > 0.5:
        return peaks, valleys, np.empty(0, np.int64)  # Merging would cost more than it saves.
    starts = np.flatnonzero(np.append(True, changes(len(peaks))))
    ends = np.cumsum(np.add.reduceat(counts, starts, dtype=np.int64))
    return peaks[starts], valleys[starts], ends if len(ends) > 1 else np.array([NEVER])


@kernel
def _telling(peaks: Floats, valleys: Floats) -> Integers:
    """The first segments with the least and the most of each measure: the peak, the valley, the
    range, R, and the tensile range within each band of R."""
    ends = np.zeros((4 + _BANDS, 2), np.int64)
    bounds = np.empty((4 + _BANDS, 2))
    bounds[:, 0], bounds[:, 1] = math.inf, -math.inf

    def note(measure: int, value: float, index: int) -> None:
        if value < bounds[measure, 0]:
            bounds[measure, 0], ends[measure, 0] = value, index
        if value > bounds[measure, 1]:
            bounds[measure, 1], ends[measure, 1] = value, index

    for index in range(len(peaks)):
        peak, valley = peaks[index], valleys[index]
        note(0, peak, index)
        note(1, valley, index)
        if peak > 0:
            ratio = valley / peak
            note(2, peak - valley, index)
            note(3, ratio, index)
            band = min(int((max(ratio, -2.0) + 2) * (_BANDS / 3)), _BANDS - 1)
            note(4 + band, peak - max(valley, 0.0), index)
    return ends.ravel()
