import numpy as np
import pytest

from fcg import CaseError
from fcg.geometries.ciet import Ciet
from fcg.lab.requests import read_test
from tests.support.cases import ALLOY, COMPACT, RING, codes
from tests.support.lab import (
    compact_k,
    csv,
    cycles_to,
    fit_law,
    front_face_compliance,
    load_line_compliance,
)

TEST = {"material": ALLOY, "specimen": COMPACT, "unit": "kN", "gauge": "load_line"}
LOADS = {"max": 8, "min": 0.8}
CRACKS = np.linspace(14, 30, 33)
CYCLES = cycles_to(CRACKS, lambda a: 1e-10 * compact_k(7200, a) ** 3).round()
COMPLIANCE = load_line_compliance(CRACKS / 50) / (72000 * 12.5)


def loops(plastic=0.0):
    """Each loop loads with `plastic` more opening than elastic, and unloads elastically to half."""
    up, down = np.linspace(800, 8000, 21), np.linspace(8000, 800, 21)[1:]
    gained = np.append(np.linspace(0, 1, 21), np.minimum((down - 800) / 3600, 1)) * plastic
    load = np.append(up, down)
    opening = COMPLIANCE[:, None] * load + gained + 0.3
    return csv(cycle=np.repeat(CYCLES, 41), load_N=np.tile(load, 33), CMOD_mm=opening.ravel())


RECORDS = {
    "compliance": (LOADS, csv(cycles=CYCLES, compliance_um_per_kN=COMPLIANCE * 1e6)),
    "front face": (
        LOADS | {"gauge": "front_face"},
        csv(cycles=CYCLES, compliance_mm_per_N=front_face_compliance(CRACKS / 50) / 900_000),
    ),
    "range of CMOD": (LOADS, csv(cycles=CYCLES, CMOD_range_mm=COMPLIANCE * 7200)),
    "load and CMOD": (LOADS, csv(N=CYCLES, load=[8] * 33, CMOD_mm=COMPLIANCE * 8000)),
    "peaks and valleys": (
        {},
        csv(
            N=CYCLES,
            Pmax=[8] * 33,
            Pmin=[0.8] * 33,
            COD_max_in=COMPLIANCE * 8000 / 25.4 + 0.1,
            COD_min_in=COMPLIANCE * 800 / 25.4 + 0.1,
        ),
    ),
    "loops": ({}, loops()),
    "loops with plasticity": ({}, loops(0.01)),
}


@pytest.mark.parametrize("name", RECORDS)
def test_openings_give_the_crack_and_the_law(name):
    given, record = RECORDS[name]
    fit = fit_law({**TEST, **given, "law": "paris"}, record)
    assert fit.specimens[0].readings.crack == pytest.approx(CRACKS, abs=0.06)
    assert fit.law.m == pytest.approx(3, rel=0.015)  # The two sets of polynomials differ a little.
    assert fit.law.C * 20**fit.law.m == pytest.approx(1e-10 * 20**3, rel=0.01)
    assert codes(fit) == []


def test_the_plastic_parts_follow_shahanis_equations():
    fit = fit_law({**TEST, "law": "delta_j"}, loops(0.02))
    (specimen,), forces = fit.specimens, {each.name: each for each in fit.driving_forces}
    a = specimen.readings.crack[3]
    b = 50 - a
    beta = 2 * ((a / b) ** 2 + a / b + 0.5) ** 0.5 - 2 * (a / b + 0.5)
    hinge = 0.4 * (1 + beta) * b
    plastic_j = (2 + 0.522 * b / 50) * 4400 * 0.02 / (12.5 * b) / 1000
    elastic_j = (compact_k(8000, a) ** 2 - compact_k(800, a) ** 2) * (1 - 0.33**2) / 72000
    ctod = elastic_j / (2 * 350) + hinge * 0.02 / (hinge + a) / 1000
    assert forces["ΔJ"].values[0][0] == pytest.approx(elastic_j + plastic_j, rel=2e-3)
    assert forces["ΔCTOD"].values[0][0] == pytest.approx(ctod, rel=2e-3)
    assert forces["ΔCMOD"].values[0][0] == pytest.approx((COMPLIANCE[3] * 7200 + 0.02) / 1000)
    assert codes(fit) == ["plastic_part_left_out"]


def test_side_grooves_thin_the_specimen_for_compliance_and_for_k():
    grooved = {**TEST, **LOADS, "specimen": {**COMPACT, "net_thickness": 10}}
    record = csv(cycles=CYCLES, compliance_mm_per_N=COMPLIANCE * 12.5 / (12.5 - 2.5**2 / 12.5))
    (specimen,) = read_test(grooved, record).specimens
    assert specimen.readings.crack == pytest.approx(CRACKS, abs=0.06)
    assert specimen.delta_k[0] == pytest.approx(compact_k(7200, specimen.crack[0], 50, 125**0.5))


def ring_depth(u, ratio):
    ring = Ciet(inner_diameter=30 * ratio, outer_diameter=30, thickness=5)
    compliance = np.array([(u / (1 - u)) ** 2 / (70000 * 5)])
    return ring.crack_from(compliance, 70000, "load_line")[0] / ring.span


def test_baos_equation_4():
    assert ring_depth(0.95, 0.4) == pytest.approx(0.560, abs=5e-4)
    assert ring_depth(0.95, 0.2) == pytest.approx(1.079245 / (1 + 0.4704 * 0.95**-4.4076), abs=1e-4)
    assert ring_depth(0.95, 0.5) < ring_depth(0.95, 0.45) < ring_depth(0.95, 0.4)


@pytest.mark.parametrize(("ratio", "pole"), [(0.4, 0.855), (0.5, 0.897), (0.6, 0.935)])
def test_no_length_comes_from_the_far_side_of_a_pole(ratio, pole):
    assert np.isnan([ring_depth(u, ratio) for u in np.linspace(0.5, pole + 0.01, 30)]).all()


def test_a_compliance_off_the_calibration_is_refused_until_it_is_excluded():
    u = np.array([0.93, 0.935, 0.84, 0.945, 0.95])
    record = csv(cycles=[0, 1e4, 2e4, 3e4, 4e4], compliance_mm_per_N=(u / (1 - u)) ** 2 / 360_000)
    test = {"material": ALLOY, "specimen": RING, "unit": "N", "max": 200, "min": 20}
    with pytest.raises(CaseError, match="Line 4: no crack"):
        read_test(test, record)
    readings = read_test({**test, "excluded": {"1": [4]}}, record).specimens[0].readings
    assert readings.flags[2] == "excluded"


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"gauge": None}, "gauge"),
        ({"specimen": "virkler-mt"}, "specimen"),
        ({"material": "7075-t651"}, "material.youngs_modulus"),
        ({"columns": {"compliance_unit": "furlong"}}, "columns.compliance_unit"),
        ({"specimen": {**COMPACT, "net_thickness": 13}}, "specimen.net_thickness"),
    ],
)
def test_bad_input(changes, field):
    with pytest.raises(CaseError) as raised:
        read_test({**TEST, **LOADS, **changes}, RECORDS["compliance"][1])
    assert list(raised.value.problems) == [field]
