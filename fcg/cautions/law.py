"""Warnings about the growth law: its units, its basis and the range of its data."""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from fcg.compiled import Floats
from fcg.laws import GrowthLaw
from fcg.result import Caution
from fcg.setting import Setting
from fcg.units import K_UNITS, RATE_UNITS, symbol

# Metals grow at much the same rate at the same ΔK/E. At this one, 10 MPa√m for aluminium, the
# stock laws give 5e-5 to 5e-4 mm/cycle. The band leaves them room on both sides.
_STRAIN_INTENSITY = 1.4e-4  # √m
_SLOWEST, _TYPICAL, _FASTEST = 1e-6, 1e-4, 5e-3  # mm/cycle
_MODULUS_IF_UNKNOWN = 100_000.0
_RATIO_SLACK = 0.02


def plausibility(setting: Setting) -> Iterator[Caution]:
    law = setting.law
    delta_k, rate = _reference_rate(setting, law)
    if _SLOWEST <= rate <= _FASTEST:
        return
    fits = []
    for rate_unit, k_unit in product(RATE_UNITS, K_UNITS):
        other = law.model_copy(update={"rate_unit": rate_unit, "k_unit": k_unit})
        if _SLOWEST <= (would_be := _reference_rate(setting, other)[1]) <= _FASTEST:
            # Likelier first: metric or US units throughout, one unit changed, a typical rate.
            mixed = rate_unit.startswith("in") != k_unit.startswith("ksi")
            changed = (rate_unit != law.rate_unit) + (k_unit != law.k_unit)
            rank = mixed, changed, abs(math.log(would_be / _TYPICAL))
            fits.append((rank, f"{rate_unit} with {symbol(k_unit)}"))
    likely = [units for rank, units in sorted(fits) if not rank[0]][:3]
    advice = f"Its constants would suit {', or '.join(likely)}." if likely else "Check C and m."
    yield Caution(
        code="implausible_rate",
        message=f"The law gives {rate:.2g} mm/cycle at ΔK = {delta_k:.3g} MPa√m, far from the rate "
        f"of any metal (about {_TYPICAL:.0e}). It is marked as {law.rate_unit} with "
        f"{symbol(law.k_unit)}. {advice}",
    )


def _reference_rate(setting: Setting, law: GrowthLaw) -> tuple[float, float]:
    modulus = setting.material.youngs_modulus or _MODULUS_IF_UNKNOWN
    delta_k = min(_STRAIN_INTENSITY * modulus, 0.7 * law.critical_k)
    if "threshold" in type(law).model_fields:
        law = law.model_copy(update={"threshold": 0.0})
    rates = law.rates(setting.material, setting.specimen, delta_k, 0.0, setting.initial_crack)
    return delta_k, float(rates[0])


def coverage(setting: Setting, cracks: Floats) -> Iterator[Caution]:
    law, loads = setting.law, setting.loads
    if law.basis == "estimate":
        yield Caution(
            code="estimated_law",
            message="The growth law is only an estimate, not a measurement on this material. "
            "Do not set an inspection interval by it.",
        )
    tensile = loads.peaks > 0
    if not tensile.any():
        return
    peaks, valleys = loads.peaks[tensile], loads.valleys[tensile]

    if law.delta_k_range:
        low, high = (bound * law.k_scale for bound in law.delta_k_range)
        ranges, unit_k = law.range_of(peaks, valleys), setting.specimen.unit_k(cracks)
        least, most = ranges.min() * unit_k.min(), ranges.max() * unit_k.max()
        if least < low * 0.995 or most > high * 1.005:
            yield Caution(
                code="delta_k_outside_data",
                message=f"ΔK runs from {least:.3g} to {most:.3g} MPa√m, but the law's data cover "
                f"{low:.3g} to {high:.3g} MPa√m. The law is extrapolated outside that.",
            )

    ratios = valleys / peaks
    least, most = float(ratios.min()), float(ratios.max())
    if law.stress_ratio_range:
        low, high = law.stress_ratio_range
        if least < low - _RATIO_SLACK or most > high + _RATIO_SLACK:
            yield Caution(
                code="stress_ratio_outside_data",
                message=f"The spectrum has R = {_span(least, most)}, but the law's data cover "
                f"R = {_span(low, high)}.",
            )
    if not law.sees_stress_ratio and np.ptp(np.maximum(ratios, 0)) > _RATIO_SLACK:
        yield Caution(
            code="law_ignores_stress_ratio",
            message=f"The spectrum has R = {_span(least, most)}, but the {law.title} law makes no "
            "allowance for R. Cycles at high R really grow the crack faster.",
        )


def _span(low: float, high: float) -> str:
    ends = dict.fromkeys(f"{round(end, 2) + 0.0:g}" for end in (low, high))
    return " to ".join(ends)
