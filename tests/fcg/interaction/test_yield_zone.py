import math

import pytest
from scipy.integrate import quad

import fcg
from tests.support.cases import (
    PANEL,
    WALKER,
    WHEELER,
    WILLENBORG,
    blocks,
    codes,
    panel,
    paris_life,
    plate,
)


def overloaded(interaction, ratio=2.0, **changes):
    overload = {"at_crack": 4, "ratio": ratio, **changes.pop("overload", {})}
    spectrum = blocks((50, 0), overloads=[overload])
    return fcg.predict(plate(spectrum=spectrum, interaction=interaction, **changes))


def test_wheelers_zone_and_delay_by_quadrature():
    share = (50 / 350) ** 2 / 2  # r = share × a in an infinite plate.
    boundary = 4 * (1 + 4 * share)
    end = boundary / (1 + share)

    def rate(a):
        return (
            1e-8 * (50 * math.sqrt(math.pi * a / 1000)) ** 3 * (share * a / (boundary - a)) ** 1.5
        )

    cycles = quad(lambda a: 1 / rate(a), 4, end)[0]
    result = overloaded(WHEELER)
    effect = result.overloads[0]
    assert effect.affected_length == pytest.approx(end - 4, rel=1e-4)
    assert effect.affected_cycles == pytest.approx(cycles, rel=1e-3)
    assert effect.delay_cycles == pytest.approx(cycles - paris_life(50, 4, end), rel=1e-3)
    assert effect.min_rate == pytest.approx(rate(4), rel=1e-3)
    assert effect.cycle == pytest.approx(paris_life(50, 1, 4), abs=3)
    assert effect.recovered
    assert result.delay_cycles == pytest.approx(effect.delay_cycles, abs=2)


def test_separate_overloads_delays_add_up_to_the_total():
    overloads = [{"at_crack": 6, "ratio": 1.6}, {"at_cycle": 20_000, "ratio": 1.5}]
    result = fcg.predict(panel(*overloads, interaction=WHEELER))
    assert result.overloads[1].cycle == 20_000
    assert sum(o.delay_cycles for o in result.overloads) == pytest.approx(
        result.delay_cycles, abs=3
    )
    assert "overloads_overlap" not in codes(result)


def test_a_zone_cut_short_by_the_final_crack():
    result = overloaded(WHEELER, final_crack=4.05)
    effect = result.overloads[0]
    assert not effect.recovered
    assert effect.affected_cycles == result.life_cycles - effect.cycle
    assert effect.delay_cycles == pytest.approx(result.delay_cycles, abs=2)


@pytest.mark.parametrize("kind", ["wheeler", "willenborg"])
def test_constant_amplitude_is_never_retarded(kind):
    result = fcg.predict(panel(interaction={"kind": kind}))
    assert (result.life_cycles, result.delay_cycles) == (pytest.approx(27_278, abs=3), 0)


@pytest.mark.parametrize("kind", ["wheeler", "willenborg"])
def test_the_default_zone_runs_from_plane_stress_to_plane_strain(kind):
    def delay(thickness, **given):
        specimen = {**PANEL, "thickness": thickness}
        return overloaded({"kind": kind, **given}, law=WALKER, specimen=specimen).delay_cycles

    thin, middling, thick = delay(0.01), delay(3), delay(1e6)
    assert thin > middling > thick
    # Guo's α tends to 0.6378/0.5402 in a foil and to 1/(1 − 2ν) in a block.
    assert thin == pytest.approx(delay(3, zone_divisor=2 * 0.6378 / 0.5402), rel=0.01)
    assert thick == pytest.approx(delay(3, zone_divisor=2 / 0.34), rel=0.01)


def test_the_shut_off_ratio_keeps_its_meaning_at_any_thickness():
    def reason(ratio):
        model = {"kind": "willenborg", "shutoff_ratio": 2.5}
        return overloaded(
            model, ratio, law=WALKER, specimen={**PANEL, "thickness": 0.3}
        ).stop_reason

    assert (reason(2.45), reason(2.55)) == ("final_crack", "arrest")


def test_an_angled_overload_acts_by_its_opening_part():
    opening = 2.5 * math.cos(math.radians(54)) / 1.1167  # K_eq/K from Mohanty's Eq. 30.
    angled = overloaded(WHEELER, 2.5, overload={"angle": 54})
    assert angled.delay_cycles == pytest.approx(overloaded(WHEELER, opening).delay_cycles, rel=1e-3)


def test_without_listed_overloads_the_baseline_has_no_interaction():
    spectrum = blocks((100, 10, 999), (180, 10, 1))
    result = fcg.predict(panel(spectrum=spectrum, interaction=WILLENBORG))
    assert result.baseline_cycles == fcg.predict(panel(spectrum=spectrum)).life_cycles
    assert result.delay_cycles > 60_000


def test_with_listed_overloads_the_baseline_keeps_its_interaction():
    rows = (100, 10, 999), (180, 10, 1)
    spectrum = blocks(*rows, overloads=[{"at_crack": 8, "ratio": 1.2}])
    result = fcg.predict(panel(spectrum=spectrum, interaction=WILLENBORG))
    assert result.baseline_cycles == pytest.approx(95_287, rel=1e-4)


def test_a_history_retards_the_cycles_that_follow_its_peak():
    """A counter that emits cycles as they close would put the peak last, and retard nothing."""
    history = [10, 180, *[10, 100] * 30_000]
    result = fcg.predict(panel(spectrum={"unit": "MPa", "history": history}, interaction=WHEELER))
    single = fcg.predict(panel({"at_cycle": 0, "ratio": 1.8}, interaction=WHEELER, final_crack=12))
    assert result.delay_cycles >= single.delay_cycles > 1000
