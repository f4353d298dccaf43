import math

import numpy as np
import pytest

import fcg
from tests.support.cases import ALLOY, PANEL, blocks, codes, panel
from tests.support.lab import csv, cycles_to, fit_law, panel_k

SHARED = {
    "material": {**ALLOY, "toughness": 40},
    "specimen": PANEL,
    "unit": "MPa",
    "max": 80,
    "min": 8,
}
CRACKS = np.linspace(8, 25, 171)


def cubic(angle):
    mixity = 1 / (1 + 1 / math.tan(math.radians(angle))) if angle else 0
    return np.array([0.4, 0.02, -1e-3, 1e-5]) * (1 + mixity - 0.4 * mixity**2)


def rate(a, angle):
    irwin = 40**2 * (1 + 1.4 * (1000 * (40 / 350) ** 2 / 3) ** 2)
    drive = (panel_k(72, a) * panel_k(80, a) / irwin * 350 / 72000) ** 0.25
    return np.polyval(cubic(angle), drive) * a / 1000 if a > 10 else 1e-10 * panel_k(72, a) ** 3


def overloaded(angle, **changes):
    record = csv(N=cycles_to(CRACKS, lambda a: rate(a, angle)), a=CRACKS)
    return {"overload": {"at_crack": 10, "ratio": 2, "angle": angle}, "file": record, **changes}


@pytest.mark.parametrize("target", ["curves", "rates"])
def test_a_calibration_predicts_an_angle_that_was_kept_back(target):
    tests = [overloaded(angle) for angle in (0, 18, 36, 72, 90)]
    fit = fit_law({**SHARED, "model": "exponential", "fit_to": target, "tests": tests})
    assert codes(fit) == []
    assert (fit.calibration.overload_ratio, fit.calibration.stress_ratio) == (2, 0.1)
    spectrum = blocks((80, 8), overloads=[{"at_crack": 10, "ratio": 2, "angle": 54}])
    case = panel(
        spectrum=spectrum, interaction=fit.interaction.document(), initial_crack=10, final_crack=25
    )
    expected = cycles_to(np.array([10, 25]), lambda a: rate(a, 54))[-1]
    assert fcg.predict(case).life_cycles == pytest.approx(expected, rel=2e-3)


def test_a_law_takes_only_what_precedes_the_overload():
    fit = fit_law({**SHARED, **overloaded(0), "law": "paris"})
    assert (fit.law.C, fit.law.m) == pytest.approx((1e-10, 3), rel=1e-3)
    assert fit.point_log10_sd < 1e-3


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"overload": None}, "Test 2 needs an overload"),
        ({"overload": {"at_crack": 24.7, "ratio": 2}}, "Test 2 needs 8 crack lengths"),
        ({"min": 30}, "Test 2 differs"),
    ],
)
def test_unsuited_tests(changes, words):
    with pytest.raises(fcg.CaseError, match=words):
        fit_law(
            {**SHARED, "model": "exponential", "tests": [overloaded(0), overloaded(45, **changes)]}
        )
