"""Lives computed outside the package: closed forms, quadrature, plain loops and easigrow 2.0.1."""

import pytest

import fcg
from tests.support.cases import (
    ALLOY,
    COMPACT,
    EDGE,
    FORMAN,
    NASGRO,
    PARIS,
    RING,
    WALKER,
    WHEELER,
    WILLENBORG,
    blocks,
    panel,
    plate,
)

E1049 = [-2, 1, -3, 5, -1, 3, -4, 4, -2]
IN_MM = {**PARIS, "C": 3.162278e-13, "rate_unit": "mm/cycle", "k_unit": "MPa*mm^0.5"}


def coupon(specimen, peak, valley, start, end, **changes):
    spectrum = blocks((peak, valley), unit="kN")
    return plate(
        specimen=specimen, spectrum=spectrum, initial_crack=start, final_crack=end, **changes
    )


LIVES = {
    "paris": (plate(), 776_634),
    "paris in mm": (plate(law=IN_MM), 776_634),
    "lengths with units": (plate(initial_crack="0.001 m", final_crack="1 cm"), 776_634),
    "compression ignored": (plate(spectrum=blocks((100, -100))), 776_634),
    "billions of cycles": (plate(spectrum=blocks((5, 0))), 6_213_075_556),
    "one huge block": (plate(spectrum=blocks((5, 0, 10**9))), 6_213_075_556),
    "walker": (panel(), 27_278),
    "forman": (panel(law=FORMAN), 49_103),
    "nasgro": (panel(law=NASGRO), 22_239),
    "compact": (coupon(COMPACT, 5, 0.5, 15, 30, law={**PARIS, "C": 1e-10}), 76_605),
    "shahani, R = 0.33": (
        coupon("shahani-ct", 0.6, 0.2, 15, 30, material="shahani-al", law="paris-r033"),
        1_670_332,
    ),
    "shahani, R = 0.5": (
        coupon("shahani-ct", 0.8, 0.4, 15, 30, material="shahani-al", law="paris-r05"),
        574_385,
    ),
    "shahani, R = 0.6": (
        coupon("shahani-ct", 1.0, 0.6, 15, 30, material="shahani-al", law="paris-r06"),
        554_951,
    ),
    "rotor steel": (coupon(RING, 0.5, 0.05, 1.8, 5.4, material="26nicrmov11-5", law=None), 122_546),
    "closure": (
        coupon("bao-ciet-15", 0.7, 0.21, 1.8, 4.5, material="5083-h112", law=None),
        2_110_211,
    ),
    "edge": (
        plate(
            law=WALKER, specimen=EDGE, spectrum=blocks((39, 0)), initial_crack=3.65, final_crack=20
        ),
        222_944,
    ),
    "history": (
        plate(spectrum={"unit": "MPa", "history": E1049, "scale": 10, "offset": 50}),
        2_671_142,
    ),
    "willenborg 1.5": (panel({"at_cycle": 5000, "ratio": 1.5}, interaction=WILLENBORG), 28_192),
    "willenborg 2.0": (panel({"at_cycle": 5000, "ratio": 2.0}, interaction=WILLENBORG), 36_571),
    "willenborg, periodic": (
        panel(spectrum=blocks((100, 10, 999), (180, 10, 1)), interaction=WILLENBORG),
        95_287,
    ),
    "wheeler": (panel({"at_crack": 8, "ratio": 1.8}, interaction=WHEELER), 31_357),
}


@pytest.mark.parametrize("name", LIVES)
def test_life(name):
    case, expected = LIVES[name]
    result = fcg.predict(case)
    assert result.life_cycles == pytest.approx(expected, rel=2e-4)
    assert result.stop_reason == "final_crack"


def test_willenborg_delay():
    result = fcg.predict(LIVES["willenborg 2.0"][0])
    assert result.delay_cycles == pytest.approx(9291, rel=1e-3)


def test_fracture():
    result = fcg.predict(plate(material={**ALLOY, "toughness": 30}, final_crack=None))
    assert result.stop_reason == "fracture"
    assert result.final_crack == pytest.approx(28.648, rel=1e-4)
    assert result.life_cycles == pytest.approx(923_602, rel=1e-4)


@pytest.mark.parametrize(("law", "share"), [("forman", 0.83), ("walker", 0.78), ("nasgro", 0.49)])
def test_handbook_laws_against_virklers_mean_life(law, share):
    case = plate(
        material="2024-t3",
        law=law,
        specimen="virkler-mt",
        spectrum=blocks((60.35, 12.07)),
        initial_crack=9,
        final_crack=49.8,
    )
    assert fcg.predict(case).life_cycles / 257_164 == pytest.approx(share, abs=0.006)
