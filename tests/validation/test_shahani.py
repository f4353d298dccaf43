"""Shahani and others: ΔJ and ΔCTOD gather three stress ratios that ΔK and ΔCMOD leave apart."""

import numpy as np
import pytest

import fcg
from tests.support.cases import blocks, codes
from tests.support.lab import compact_k, csv, fit_law, load_line_compliance

# Tables 3 and 4: (max, min in kN, Paris C and m, ΔCMOD C and m)
TESTS = {
    "r033": (0.6, 0.2, 1.02e-11, 4.42, 381.94, 2.446),
    "r05": (0.8, 0.4, 1.32e-10, 3.395, 2.63, 1.845),
    "r06": (1.0, 0.6, 9.77e-11, 3.623, 10.09, 1.975),
}
CRACKS = np.linspace(15, 30, 31)


def test_the_three_curves_collapse_under_delta_j():
    delta_k = compact_k(400, CRACKS, thickness=2.9)
    tests = [
        {"max": high, "min": low, "file": csv(dK_MPa_sqrt_m=delta_k, dadN_m=c * delta_k**m)}
        for high, low, c, m, _, _ in TESTS.values()
    ]
    shared = {"material": "shahani-al", "specimen": "shahani-ct", "unit": "kN"}
    fit = fit_law({**shared, "tests": tests, "law": "delta_j"})
    scatter = {force.name: force.scatter for force in fit.driving_forces}
    assert (scatter["ΔK"], scatter["ΔJ"]) == pytest.approx((0.19, 0.10), abs=0.01)
    assert scatter["ΔCTOD"] == pytest.approx(scatter["ΔJ"])
    assert scatter["ΔCMOD"] == pytest.approx(0.19, abs=0.01)
    assert fit.law.m == pytest.approx(1.792, rel=0.01)
    assert fit.law.C * 1e-3**fit.law.m == pytest.approx(6.66e-3 * 1e-3**1.792, rel=0.02)


@pytest.mark.parametrize("name", TESTS)
def test_the_mouth_opening_laws(name):
    high, low, _, _, c, m = TESTS[name]
    cracks = np.linspace(15, 30, 3001)
    opening = 400 * load_line_compliance(cracks / 50) / (72000 * 2.9) / 1000
    case = {"material": "shahani-al", "law": f"cmod-{name}", "specimen": "shahani-ct"}
    case |= {"spectrum": blocks((high, low), unit="kN"), "initial_crack": 15, "final_crack": 30}
    result = fcg.predict(case)
    assert result.life_cycles == pytest.approx(
        np.trapezoid(1e-3 / (c * opening**m), cracks), rel=0.01
    )
    assert "law_depends_on_specimen" in codes(result)
