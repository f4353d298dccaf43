import math
import random

import pytest

from fcg import CaseError
from fcg.lab.delays import fit_delays
from tests.support.cases import ALLOY, PARIS, PLATE


def measured(ratio, underload=None, arrest=2.4, tau=2.6):
    """A test with the closed form's delay. Its zone is 0.3% of the crack at most."""
    valley = underload or 0
    peak_ratio = (10 * ratio - valley) / (10 - valley)
    gain = (arrest - 1) / (arrest - peak_ratio)
    slowing = (arrest - 1) * (gain**tau - 1) / (tau * (peak_ratio - 1))
    length = math.pi**2 / 8 * (ratio**2 - 1) * (10 / 350) ** 2 * 50
    ordinary = length / (1e-8 * (10 * math.sqrt(math.pi * 0.05)) ** 3)
    test = {"max": 10, "min": 0, "at_crack": 50, "ratio": ratio, "underload": underload}
    return {**test, "delay_cycles": (slowing - 1) * ordinary}


def fit(tests, **changes):
    document = {"material": ALLOY, "law": PARIS, "specimen": PLATE, "unit": "MPa", "tests": tests}
    return fit_delays({**document, **changes})


def test_exact_delays_give_back_their_constants():
    result = fit([measured(1.3), measured(1.7), measured(2.1), measured(2.1, underload=-10)])
    assert (result.interaction.arrest_ratio, result.interaction.tau) == pytest.approx(
        (2.4, 2.6), rel=0.01
    )
    assert result.scatter_factor < 1.01
    assert result.warnings == ()


def test_the_intervals_cover_the_truth_about_as_often_as_they_claim():
    draw, covered = random.Random(1), 0
    for _ in range(40):
        tests = [measured(1.3 + n / 10) for n in range(10)]
        result = fit(
            [{**t, "delay_cycles": t["delay_cycles"] * draw.lognormvariate(0, 0.1)} for t in tests]
        )
        covered += result.tau_interval[0] < 2.6 < result.tau_interval[1]
        assert result.tau_interval[1] - result.tau_interval[0] < 4
    assert covered >= 35


def test_two_tests_leave_no_check():
    result = fit([measured(1.5), measured(2)])
    assert (result.tau_interval, result.warnings[0].code) == (None, "no_freedom")


def test_delays_that_fall_with_the_overload_are_flagged():
    tests = [{**measured(ratio), "delay_cycles": 1e6 / ratio**9} for ratio in (1.3, 1.6, 2)]
    assert {"fit_at_bound", "poor_fit"} <= {warning.code for warning in fit(tests).warnings}


@pytest.mark.parametrize(
    ("tests", "changes", "field"),
    [
        ([measured(1.5)], {}, "tests"),
        ([measured(1.5), measured(1.5)], {}, "tests"),
        ([measured(1.5), {**measured(2), "min": 20}], {}, "tests.1.min"),
        ([measured(1.5), {**measured(2), "delay_cycles": 0}], {}, "tests.1.delay_cycles"),
        ([measured(1.5), measured(2)], {"specimen": "thickness-sent-3"}, "tests.0.at_crack"),
        ([measured(1.5), {**measured(2), "ratio": 1 + 1e-15}], {}, "tests.1.ratio"),
        ([measured(1.5), {**measured(2), "min": 9.9}], {}, "tests.1.ratio"),
        ([measured(1.5), measured(2)], {"material": {**ALLOY, "toughness": 7}}, "tests.1.ratio"),
        ([measured(1.5), measured(2)], {"unit": "kN"}, "unit"),
        ([measured(1.5), measured(2)], {"law": {**PARIS, "threshold": 9}}, "tests.0.max"),
    ],
)
def test_bad_input(tests, changes, field):
    with pytest.raises(CaseError) as raised:
        fit(tests, **changes)
    assert list(raised.value.problems) == [field]
