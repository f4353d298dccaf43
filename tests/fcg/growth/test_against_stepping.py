"""Every shortcut of the integrator must give what a plain loop gives."""

import math
import random

import pytest

import fcg
from fcg.growth import leaps
from tests.support.cases import (
    ALLOY,
    PANEL,
    PLATE,
    WALKER,
    WHEELER,
    WILLENBORG,
    blocks,
    paris_life,
    plate,
)
from tests.support.stepping import step_through


def random_case(seed):
    draw = random.Random(seed)
    lengths = [1, 1, 1, 2, 5, 30] if seed % 3 else [1, 50, 3000, 40_000]
    peaks = [draw.uniform(60, 100) for _ in range(draw.choice([1, 1, 2, 3, 8, 40, 300]))]
    rows = [(peak, peak * draw.uniform(-0.5, 0.5), draw.choice(lengths)) for peak in peaks]
    overloads = []
    for _ in range(draw.choice([0, 1, 1, 2, 3])):
        place = draw.choice(["at_crack", "at_cycle", "every", "every"])
        at = draw.uniform(2, 10) if place == "at_crack" else int(10 ** draw.uniform(0, 5))
        overloads.append({place: at, "ratio": draw.uniform(1.05, 1.6)})
        if draw.random() < 0.3:
            overloads[-1]["underload"] = -60
    return plate(
        material={**ALLOY, "toughness": draw.choice([25, 200])},
        law={**WALKER, "threshold": draw.choice([0, 0, 1])},
        specimen=draw.choice([PLATE, PANEL]),
        spectrum=blocks(*rows, overloads=overloads),
        interaction=draw.choice([{"kind": "none"}, WHEELER, WILLENBORG]),
        initial_crack=2,
        final_crack=15,
    )


@pytest.mark.parametrize("seed", range(40))
def test_random_spectra(seed):
    case = random_case(seed)
    cycles, crack, reason = step_through(case)
    result = fcg.predict(case)
    assert result.stop_reason == reason
    assert result.life_cycles == pytest.approx(cycles, rel=1e-4, abs=2)
    assert result.final_crack == pytest.approx(crack, rel=1e-3)


LEAPING = {
    "passes": blocks((60, 6, 3), (90, 30, 1), (40, 0, 2)),
    "repeated overload": blocks((70, 7), overloads=[{"every": 9, "ratio": 1.3}]),
    "two periods": blocks((70, 7, 4), (50, 0, 3), overloads=[{"every": 5, "ratio": 1.3}]),
    "passes between overloads": blocks(
        (70, 7, 1), (50, 0, 1), overloads=[{"every": 50_000, "ratio": 1.6}]
    ),
    "overloads inside long blocks": blocks(
        (70, 7, 60_000), (50, 0, 40_000), overloads=[{"every": 3, "ratio": 1.2}]
    ),
    "a single overload among passes": blocks(
        (70, 7, 1), (50, 0, 1), overloads=[{"at_crack": 3, "ratio": 2.2}]
    ),
}


@pytest.mark.parametrize("interaction", [WHEELER, WILLENBORG], ids=["wheeler", "willenborg"])
@pytest.mark.parametrize("name", LEAPING)
def test_leaps_keep_the_order_of_loads(name, interaction, monkeypatch):
    leapt = []
    accept = leaps._Leaper._accept
    monkeypatch.setattr(leaps._Leaper, "_accept", lambda *a: leapt.append(accept(*a)))
    case = plate(law=WALKER, spectrum=LEAPING[name], interaction=interaction, initial_crack=2)
    assert fcg.predict(case).life_cycles == pytest.approx(step_through(case)[0], rel=2e-5)
    assert leapt


def test_periods_with_no_short_common_multiple():
    """Without interaction the order is immaterial, so a closed form holds at 10^9 cycles."""
    overloads = [{"every": 1009, "ratio": 3}, {"every": 313, "ratio": 2}]
    result = fcg.predict(plate(spectrum=blocks((5, 0, 997), (3, 0, 31), overloads=overloads)))
    per_position = (997 * 5**3 + 31 * 3**3) / 1028 + 15**3 / 1009 + 10**3 / 313
    positions = paris_life(per_position ** (1 / 3))
    extra = positions * (1 / 1009 + 1 / 313)
    assert result.life_cycles == pytest.approx(positions + extra, rel=1e-4)
    assert result.overload_count == pytest.approx(extra, rel=1e-4)


def test_growth_too_small_to_change_the_crack_in_one_pass():
    result = fcg.predict(plate(spectrum=blocks((0.2, 0, 3), (0.1, 0, 1))))
    equivalent = ((3 * 0.2**3 + 0.1**3) / 4) ** (1 / 3)
    assert result.life_cycles == pytest.approx(paris_life(equivalent), rel=1e-6)


def test_a_small_delay_is_not_lost_in_a_long_life():
    """With no interaction, an overload of ratio 2 does the work of 2³ cycles in one."""
    case = plate(spectrum=blocks((5, 0), overloads=[{"at_crack": 3, "ratio": 2}]))
    assert fcg.predict(case).delay_cycles == pytest.approx(-7, abs=1)


def test_cycles_that_pass_the_threshold_only_later():
    law = {**plate()["law"], "threshold": 0.3}
    result = fcg.predict(plate(law=law, spectrum=blocks((10, 0, 1), (3, 0, 99))))
    joins = 1000 * (0.3 / 3) ** 2 / math.pi
    before = 100 * paris_life(10, 1, joins)
    after = 100 * paris_life((10**3 + 99 * 3**3) ** (1 / 3), joins, 10)
    assert result.life_cycles == pytest.approx(before + after, rel=1e-5)


@pytest.mark.parametrize("seed", range(9))
def test_a_long_run_of_different_cycles(seed):
    """These take the batches and the tight loop of single cycles."""
    draw = random.Random(seed)
    rows = [(draw.uniform(40, 110), draw.uniform(-20, 35), 1) for _ in range(20_000)]
    case = plate(
        material={**ALLOY, "toughness": draw.choice([17, 200])},
        law={**WALKER, "threshold": draw.choice([0, 5])},
        specimen=PANEL,
        spectrum=blocks(*rows, overloads=[{"every": 7001, "ratio": 1.3}] * (seed % 2)),
        interaction=[{"kind": "none"}, WHEELER, WILLENBORG][seed % 4 % 3],
        initial_crack=2,
    )
    cycles, crack, reason = step_through(case)
    result = fcg.predict(case)
    assert (result.life_cycles, result.stop_reason) == (pytest.approx(cycles, abs=2), reason)
    assert result.final_crack == pytest.approx(crack, rel=1e-4)
