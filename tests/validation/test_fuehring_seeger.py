import math

import pytest
from scipy.integrate import quad

import fcg
from fcg.growth import leaps
from tests.support.cases import ALLOY, blocks, codes, plate

STEEL = {**ALLOY, "yield_strength": 790, "ultimate_strength": 915}


def peaks(*overloads, arrest_ratio=2.5, tau=2, stress=20, **changes):
    model = {"kind": "fuehring_seeger", "arrest_ratio": arrest_ratio, "tau": tau}
    spectrum = blocks((stress, 0), overloads=overloads)
    case = plate(material=STEEL, spectrum=spectrum, interaction=model, initial_crack=199)
    return fcg.predict({**case, "final_crack": 202, **changes})


@pytest.mark.parametrize(
    ("ratio", "arrest_ratio", "tau", "slowing"),
    [(1.5, 2, 2, 3), (1.8, 2, 2, 15), (2, 2.5, 2, 6), (1.5, 2.5, 3, 2.375), (1.5, 2, None, 3)],
)
def test_closed_form(ratio, arrest_ratio, tau, slowing):
    effect = peaks({"at_crack": 200, "ratio": ratio}, arrest_ratio=arrest_ratio, tau=tau).overloads[
        0
    ]
    ordinary = effect.affected_cycles - effect.delay_cycles
    assert effect.affected_cycles / ordinary == pytest.approx(slowing, rel=3e-3)


@pytest.mark.parametrize(
    ("overload", "arrest_ratio", "expected"),
    [
        ({"ratio": 1.5}, 2, (0.1977, 14_884, 9923)),
        ({"ratio": 2, "underload": -20}, 2.5, (0.4744, 22_326, 10_419)),
    ],
)
def test_lengths_and_cycles(overload, arrest_ratio, expected):
    effect = peaks({"at_crack": 200, **overload}, arrest_ratio=arrest_ratio).overloads[0]
    ours = effect.affected_length, effect.affected_cycles, effect.delay_cycles
    assert ours == pytest.approx(expected, rel=3e-3)


@pytest.mark.parametrize("ratio", [2, 2.1])
def test_arrest_from_the_arrest_ratio_on(ratio):
    result = peaks({"at_crack": 200, "ratio": ratio}, arrest_ratio=2)
    assert (result.stop_reason, result.life_cycles) == ("arrest", None)
    assert "near_arrest_ratio" in codes(result)


def test_where_zones_overlap_the_strongest_governs():
    zones = [(200, 2.0), (200.1, 1.2), (200.4, 1.9)]

    def slowing(a):
        shares = [1]
        for start, ratio in zones:
            length = math.pi / 8 * (ratio**2 - 1) * (20 / 790) ** 2 * math.pi * start
            lowest = (2.5 - ratio) / 1.5
            if start <= a < start + length:
                shares.append(lowest + (1 - lowest) * (a - start) / length)
        return (min(shares) ** -3 - 1) / (1e-8 * (20 * math.sqrt(math.pi * a / 1000)) ** 3)

    result = peaks(*({"at_crack": at, "ratio": ratio} for at, ratio in zones))
    expected = quad(slowing, 200, 201, points=[200.1, 200.4], limit=200)[0]
    assert result.delay_cycles == pytest.approx(expected, rel=3e-3)
    assert "overloads_overlap" in codes(result)


@pytest.mark.parametrize("underload", [None, -60])
def test_leaping_over_repeated_overloads_matches_stepping(underload, monkeypatch):
    repeated = {"every": 20, "ratio": 1.8, "underload": underload}, {"every": 10, "ratio": 1.5}
    leapt = peaks(*repeated, stress=10).life_cycles
    monkeypatch.setattr(leaps._Leaper, "leap", lambda self: False)
    assert leapt == pytest.approx(peaks(*repeated, stress=10).life_cycles, rel=1e-4)


def test_variable_amplitude_is_out_of_scope():
    with pytest.raises(fcg.CaseError, match=r"constant amplitude.*strip_yield"):
        peaks(spectrum=blocks((20, 0), (10, 0)))
