import math

import pytest

import fcg
from tests.support.cases import (
    ALLOY,
    EDGE,
    FORMAN,
    PARIS,
    WILLENBORG,
    blocks,
    codes,
    panel,
    paris_life,
    plate,
)

TOUGH = {**ALLOY, "toughness": 30}


def test_arrest_below_the_threshold():
    result = fcg.predict(plate(law={**PARIS, "threshold": 6}))
    assert (result.stop_reason, result.life_cycles, result.final_crack) == ("arrest", None, 1)


@pytest.mark.parametrize(
    "spectrum",
    [
        blocks((-10, -50)),
        blocks((50, 0, 3), (40, 0, 5)),
        blocks((50, 0, 3), (40, 0, 5), overloads=[{"every": 7, "ratio": 1.5}]),
    ],
)
def test_arrest_under_any_repeating_loading(spectrum):
    result = fcg.predict(plate(law={**PARIS, "threshold": 6}, spectrum=spectrum))
    assert result.stop_reason == "arrest"


def test_a_late_overload_can_break_an_arrested_crack():
    spectrum = blocks((100, 0), overloads=[{"at_cycle": 10**12, "ratio": 2}])
    brittle = {**ALLOY, "toughness": 10}
    result = fcg.predict(plate(material=brittle, law={**PARIS, "threshold": 6}, spectrum=spectrum))
    assert (result.stop_reason, result.life_cycles) == ("fracture", 10**12)
    assert result.baseline_cycles is None


def test_an_overload_at_the_shut_off_ratio_arrests():
    result = fcg.predict(panel({"at_crack": 6, "ratio": 3.05}, interaction=WILLENBORG))
    assert (result.stop_reason, result.life_cycles, result.delay_cycles) == ("arrest", None, None)
    assert result.baseline_cycles == pytest.approx(27_278, abs=3)
    assert (result.overloads[0].affected_cycles, result.overloads[0].min_rate) == (None, 0)
    assert result.curve.cycles[-1] < 27_278


def test_collapse_at_net_section_flow():
    result = fcg.predict(panel(final_crack=None))
    assert result.stop_reason == "collapse"
    assert result.final_crack == pytest.approx(50 * (1 - 100 / 415), rel=1e-6)


def test_with_collapse_off_the_run_ends_with_the_solution():
    result = fcg.predict(panel(final_crack=None, stop_at_collapse=False))
    assert (result.stop_reason, result.final_crack) == ("geometry_limit", pytest.approx(47.5))
    assert {"collapse_not_checked", "life_is_lower_bound"} <= set(codes(result))


def test_fracture_can_be_switched_off():
    result = fcg.predict(plate(material=TOUGH, final_crack=40, stop_at_fracture=False))
    assert result.life_cycles == pytest.approx(paris_life(100, 1, 40), rel=1e-5)
    assert "fracture_not_checked" in codes(result)


@pytest.mark.parametrize("final_crack", [None, 162, 5000])
def test_the_laws_own_kc_is_never_jumped(final_crack):
    result = fcg.predict(plate(law=FORMAN, final_crack=final_crack))
    assert result.stop_reason == "fracture"
    assert result.final_crack == pytest.approx(1000 * 0.713**2 / math.pi, rel=1e-6)


def test_a_rare_peak_breaks_the_part_only_when_it_comes():
    spectrum = blocks((100, 0, 800_000), (200, 0, 1))
    result = fcg.predict(plate(material=TOUGH, spectrum=spectrum, final_crack=None))
    assert (result.stop_reason, result.life_cycles) == ("fracture", 800_000)
    assert paris_life(100, 1, result.final_crack) == pytest.approx(800_000, rel=1e-5)


def test_an_angled_overload_breaks_the_part_by_its_equivalent_k():
    spectrum = blocks((100, 0), overloads=[{"at_crack": 8, "ratio": 2, "angle": 90}])
    result = fcg.predict(plate(material=TOUGH, spectrum=spectrum))
    assert (result.stop_reason, result.final_crack) == ("fracture", pytest.approx(8, abs=1e-3))
    assert {"mode_one_only", "baseline_stops_differently"} <= set(codes(result))


def test_failure_under_the_first_load():
    result = fcg.predict(plate(material=TOUGH, initial_crack=29, final_crack=40))
    assert (result.life_cycles, result.final_crack) == (0, 29)
    assert "fails_at_once" in codes(result)


def test_cycle_limit():
    result = fcg.predict(plate(cycle_limit=100_000))
    assert (result.stop_reason, result.life_cycles) == ("cycle_limit", 100_000)
    assert paris_life(100, 1, result.final_crack) == pytest.approx(100_000, rel=1e-5)


def test_a_final_crack_beyond_the_solution_is_not_reached():
    specimen = {**EDGE, "solution": "brown_srawley"}
    result = fcg.predict(plate(specimen=specimen, spectrum=blocks((20, 0)), final_crack=30))
    assert (result.stop_reason, result.final_crack) == ("geometry_limit", pytest.approx(26))
    assert "solution_extrapolated" in codes(result)


def test_progress_rises_and_can_end_the_run():
    seen = []
    fcg.predict(panel({"at_crack": 8, "ratio": 1.5}), progress=seen.append)
    assert seen == sorted(seen)
    assert seen[0] == 0 and 0.6 < seen[-1] <= 1

    def cancel(fraction):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fcg.predict(plate(), progress=cancel)
