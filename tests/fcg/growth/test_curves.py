import math

import numpy as np
import pytest

import fcg
from tests.support.cases import WHEELER, blocks, panel, paris_life, plate


def test_constant_amplitude_follows_the_closed_form():
    result = fcg.predict(plate())
    curve = result.curve
    assert not curve.averaged
    assert (curve.cycles[0], curve.crack[0]) == (0, 1)
    assert (curve.cycles[-1], curve.crack[-1]) == (result.life_cycles, 10)
    crack = np.array(curve.crack)
    assert curve.cycles == pytest.approx(paris_life(100, 1, crack), abs=4)
    assert curve.delta_k == pytest.approx(100 * np.sqrt(math.pi * crack / 1000), rel=1e-7)
    assert curve.rate == pytest.approx(1e-8 * np.array(curve.delta_k) ** 3, rel=1e-6)
    law = result.law_curve
    assert law.rate == pytest.approx(1e-8 * np.array(law.delta_k) ** 3)
    assert law.delta_k[0] < curve.delta_k[0] and curve.delta_k[-1] < law.delta_k[-1]


def test_a_busy_spectrum_shows_its_mean_rate():
    curve = fcg.predict(plate(spectrum=blocks((20, 0, 1), (10, 0, 3)))).curve
    equivalent = ((20**3 + 3 * 10**3) / 4) ** (1 / 3)
    crack = np.array(curve.crack)
    unit_k = np.sqrt(math.pi * crack / 1000)
    assert curve.averaged
    assert curve.cycles == pytest.approx(paris_life(equivalent, 1, crack), rel=1e-4, abs=4)
    assert curve.delta_k == pytest.approx(20 * unit_k)
    assert curve.rate == pytest.approx(1e-8 * (equivalent * unit_k) ** 3, rel=1e-3)


def test_points_gather_after_an_overload():
    result = fcg.predict(panel({"at_crack": 8, "ratio": 1.3}, interaction=WHEELER))
    effect, crack = result.overloads[0], np.array(result.curve.crack)
    assert effect.affected_length < 0.3
    assert np.sum((crack > 8) & (crack < 8 + effect.affected_length)) >= 40


def test_many_overloads_keep_the_result_bounded():
    singles = [{"at_crack": 1 + n / 60, "ratio": 1.8} for n in range(400)]
    spectrum = blocks((20, 0), overloads=[*singles, {"every": 100_000, "ratio": 1.5}])
    result = fcg.predict(plate(spectrum=spectrum, interaction=WHEELER))
    assert len(result.overloads) == 450 < result.overload_count
    for curve in (result.curve, result.baseline_curve):
        assert 300 < len(curve.cycles) <= 2000
        assert np.all(np.diff(curve.cycles) > 0) and np.all(np.diff(curve.crack) >= 0)
