import pytest

import fcg
from fcg import stock
from tests.support.cases import (
    ALLOY,
    COMPACT,
    PARIS,
    RING,
    WALKER,
    WHEELER,
    WILLENBORG,
    blocks,
    codes,
    panel,
    plate,
)

TOUGH = {**ALLOY, "toughness": 90}
OVERLOAD = {"at_crack": 8, "ratio": 1.5}

WARNED = {
    "no_toughness": plate(),
    "no_ultimate_strength": plate(material={**ALLOY, "ultimate_strength": None}),
    "estimated_law": plate(material="commercial-al", law=None, spectrum=blocks((30, 0))),
    "delta_k_outside_data": plate(law={**PARIS, "delta_k_range": [6, 30]}),
    "stress_ratio_outside_data": plate(law={**PARIS, "stress_ratio_range": [0.1, 0.5]}),
    "law_ignores_stress_ratio": plate(spectrum=blocks((100, 0), (100, 50))),
    "small_scale_yielding": panel(final_crack=33),
    "near_arrest": panel({**OVERLOAD, "ratio": 2.9}, interaction=WILLENBORG),
    "no_interaction": panel(OVERLOAD),
    "underload_ignored": panel({**OVERLOAD, "underload": -50}, interaction=WHEELER),
    "underload_above_valley": panel({**OVERLOAD, "underload": 50}),
    "overload_not_applied": panel({"at_cycle": 10**6, "ratio": 1.5}),
    "overloads_overlap": panel(OVERLOAD, {"at_crack": 8.1, "ratio": 1.5}, interaction=WHEELER),
    "overloads_not_all_listed": panel({"every": 100, "ratio": 1.1}),
    "plane_strain_assumed": plate(
        spectrum=blocks((100, 0), overloads=[OVERLOAD]), interaction={"kind": "wheeler"}
    ),
    "retardation_needs_stress_ratio": panel(OVERLOAD, law=PARIS, interaction=WILLENBORG),
    "fails_before_final_crack": plate(material={**ALLOY, "toughness": 12}),
    "spectrum_caveat": plate(spectrum={"unit": "MPa", "history": [0, 90], "caveat": "Gap."}),
}


@pytest.mark.parametrize("code", WARNED)
def test_warning(code):
    assert code in codes(fcg.predict(WARNED[code]))


def test_a_sound_case_has_none():
    law = {**WALKER, "basis": "measured", "delta_k_range": [5, 40], "stress_ratio_range": [0, 0.5]}
    assert codes(fcg.predict(panel(OVERLOAD, material=TOUGH, law=law, interaction=WHEELER))) == []


def test_small_scale_yielding_names_where_it_ends():
    """In M(T) the net stress reaches 0.8 σ_ys at a = 50 (1 − 125/350) = 32.14 mm."""
    result = fcg.predict(panel(material=TOUGH, final_crack=33))
    assert "32.14 mm" in result.warnings[0].message


def test_an_overload_can_break_small_scale_yielding_alone():
    def warned(ratio):
        spectrum = blocks((10, 1), unit="kN", overloads=[{"at_crack": 25, "ratio": ratio}])
        case = plate(specimen=COMPACT, spectrum=spectrum, initial_crack=24, final_crack=25.5)
        return "small_scale_yielding" in codes(fcg.predict(case))

    # K = 34.6 × ratio, and E647 allows 350 √(π 0.025/4) = 49.0.
    assert (warned(1.38), warned(1.45)) == (False, True)


@pytest.mark.parametrize(
    ("law", "likely"),
    [
        ({"C": 3.16e-12, "rate_unit": "mm/cycle"}, "mm/cycle with MPa√mm"),
        ({"C": 3.16e-15}, "m/cycle with MPa√mm"),
        ({"C": 1e-7}, "mm/cycle with MPa√m"),
        ({"C": 1e-10, "k_unit": "MPa*mm^0.5"}, "m/cycle with MPa√m"),
    ],
)
def test_a_coefficient_in_the_wrong_units(law, likely):
    warning = fcg.predict(plate(law={**PARIS, **law})).warnings[0]
    assert warning.code == "implausible_rate"
    assert likely in warning.message.partition("would suit")[2]


@pytest.mark.parametrize(
    ("material", "law"),
    [(slug, law) for slug, record in stock.materials().items() for law in record["laws"]],
)
def test_every_stock_law_runs_and_is_plausible(material, law):
    result = fcg.predict(panel(material=material, law=law, spectrum=blocks((50, 5))))
    assert result.stop_reason == "final_crack"
    assert "implausible_rate" not in codes(result)


@pytest.mark.parametrize(
    ("cracks", "warned"), [((1.8, 2.2), False), ((2, 5), True), ((4.1, 6), False)]
)
def test_the_band_where_the_ciet_solution_is_low(cracks, warned):
    case = plate(specimen=RING, spectrum=blocks((0.3, 0), unit="kN"))
    result = fcg.predict(case | dict(zip(("initial_crack", "final_crack"), cracks, strict=True)))
    assert ("ciet_solution_low" in codes(result)) == warned
