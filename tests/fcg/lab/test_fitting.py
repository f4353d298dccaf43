import math

import numpy as np
import pytest
from scipy.integrate import quad

import fcg
from fcg.lab.fitting import fit_law
from fcg.laws import LAWS
from tests.support.cases import ALLOY, PANEL, blocks, codes, panel

TEST = {"material": ALLOY, "specimen": PANEL, "unit": "MPa", "max": 80, "min": 16}
CRACKS = np.linspace(3, 28, 51)
TRUTHS = {
    "paris": ({"C": 2e-10, "m": 2.8}, lambda k: 2e-10 * k**2.8),
    "forman": ({"C": 7e-9, "m": 2.7, "Kc": 45}, lambda k: 7e-9 * k**2.7 / (0.8 * 45 - k)),
    "hartman_schijve": (
        {"C": 2e-9, "m": 2, "Kc": 50, "threshold": 3},
        lambda k: 2e-9 * (k - 3) ** 2 / (1 - k / 0.8 / 50),
    ),
}


def cycles(rate=TRUTHS["paris"][1], cracks=CRACKS):
    def slowness(a):
        return 1e-3 / rate(64 * math.sqrt(math.pi * a / 1000 / math.cos(math.pi * a / 100)))

    return np.array([quad(slowness, cracks[0], a)[0] for a in cracks])


def table(*columns, cracks=CRACKS):
    header = ",".join(["a", *(f"N{n}" for n in range(len(columns)))])
    return "\n".join(
        [header, *(",".join(map(str, row)) for row in zip(cracks, *columns, strict=True))]
    )


@pytest.mark.parametrize("kind", TRUTHS)
def test_a_record_from_a_known_law_gives_back_its_constants(kind):
    constants, rate = TRUTHS[kind]
    fit = fit_law({**TEST, "law": kind}, table(cycles(rate)))
    assert {name: getattr(fit.law, name) for name in constants} == pytest.approx(
        constants, rel=0.005
    )
    assert (fit.rate_log10_sd, fit.warnings) == (None, ())
    assert fit.law.stress_ratio_range == (0.2, 0.2)


@pytest.mark.parametrize("reduction", ["secant", "polynomial"])
def test_so_does_a_fit_to_the_rates(reduction):
    cracks = np.linspace(3, 28, 251)
    record = table(cycles(cracks=cracks), cracks=cracks)
    fit = fit_law({**TEST, "law": "paris", "fit_to": "rates", "reduction": reduction}, record)
    assert (fit.law.C, fit.law.m) == pytest.approx((2e-10, 2.8), rel=0.005)


def test_many_specimens_give_the_mean_life_and_their_scatter():
    speeds = 10 ** np.random.default_rng(1).normal(0, 0.05, 20)
    lives = [cycles() / speed for speed in speeds]
    fit = fit_law({**TEST, "law": "paris"}, table(*lives))
    case = panel(law=fit.law.document(), spectrum=blocks((80, 16)), initial_crack=3, final_crack=28)
    assert fcg.predict(case).life_cycles == pytest.approx(np.mean(lives, axis=0)[-1], rel=1e-3)
    assert fit.rate_log10_sd == pytest.approx(np.std(np.log10(speeds), ddof=1), rel=1e-6)
    assert (
        fit.lower_law.C
        < fit.intervals["C"][0]
        < fit.law.C
        < fit.intervals["C"][1]
        < fit.upper_law.C
    )


@pytest.mark.parametrize("kind", LAWS)
def test_every_kind_fits_and_then_predicts(kind):
    fit = fit_law({**TEST, "law": kind}, table(cycles()))
    case = panel(law=fit.law.document(), spectrum=blocks((80, 16)), initial_crack=3, final_crack=28)
    life = fcg.predict(case).life_cycles
    assert life == pytest.approx(fit.specimens[0].predicted_cycles, rel=1e-3)
    assert abs(life / cycles()[-1] - 1) < 0.03 or "life_not_matched" in codes(fit)


def test_a_given_constant_is_held_and_an_assumed_one_is_named():
    held = fit_law({**TEST, "law": {"kind": "walker", "gamma": 0.7}}, table(cycles()))
    assert (held.law.C, codes(held)) == (pytest.approx(2e-10 * 0.8 ** (0.3 * 2.8), rel=1e-3), [])
    assert "gamma = 0.5" in fit_law({**TEST, "law": "walker"}, table(cycles())).warnings[0].message


def test_bad_points_are_flagged_and_kept():
    cracks = np.linspace(3, 49, 47)
    noisy = np.where(np.arange(47) == 10, cracks - 1.5, cracks)
    test = {**TEST, "law": "paris", "reduction": "secant", "crack_range": [5, 60]}
    fit = fit_law(test, table(cycles(cracks=cracks), cracks=noisy))
    flags = fit.specimens[0].flags
    assert len(flags) == 46
    # The net stress passes 0.8 σ_ys at 35.7 mm, and the K solution ends at 47.5 mm.
    expected = {
        "outside_range": 2,
        "not_growing": 1,
        "ligament_too_small": 12,
        "outside_solution": 1,
    }
    assert {flag: flags.count(flag) for flag in expected} == expected
    assert "points_flagged" in codes(fit)
    assert fit.law.m == pytest.approx(2.8, rel=0.03)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"law": "hooke"}, "law"),
        ({"law": {"kind": "paris", "k_unit": "ksi*in^0.5"}}, "law"),
        ({"law": {"kind": "forman", "Kc": 10}}, "law"),
        ({"law": {"kind": "paris", "slope": 3}}, "law.slope"),
        ({"min": 90}, "min"),
        ({"max": -1, "min": -9}, "max"),
        ({"max": 340}, "file"),
        ({"specimen": "shahani-ct"}, "unit"),
    ],
)
def test_bad_input(changes, field):
    with pytest.raises(fcg.CaseError) as raised:
        fit_law({**TEST, "law": "paris", **changes}, table(cycles()))
    assert list(raised.value.problems) == [field]
