from collections import Counter
from itertools import groupby

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fcg.loading.rainflow import count_cycles

E1049 = [-2, 1, -3, 5, -1, 3, -4, 4, -2]
histories = st.lists(st.integers(-6, 6), min_size=2, max_size=60)


def ranges(history, repeating):
    tally = Counter()
    for peak, valley, count in zip(*count_cycles(history, repeating=repeating), strict=True):
        tally[round(peak - valley, 9)] += count
    return dict(tally)


@pytest.mark.parametrize(
    ("history", "repeating", "expected"),
    [
        (E1049, False, {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}),
        (E1049, True, {3: 1, 4: 1, 7: 1, 9: 1}),
        ([0, 10, 4, 6, 0], True, {2: 1, 10: 1}),
        ([1, 2, 3, 4, 5], False, {4: 0.5}),
        ([4.2, 4.9], True, {0.7: 1}),
        ([3, 3, 3], True, {}),
    ],
)
def test_known_counts(history, repeating, expected):
    assert ranges(history, repeating) == expected


def test_cycles_keep_the_order_of_their_peaks():
    counted = count_cycles(E1049)
    assert counted.peaks.tolist() == [1, 5, 3, 4]
    assert counted.valleys.tolist() == [-2, -4, -1, -3]


@given(histories, st.integers(0, 59))
def test_a_repeating_history_may_start_anywhere(history, shift):
    assert ranges(np.roll(history, shift), True) == ranges(history, True)


@given(histories)
def test_each_further_pass_adds_the_repeating_count(history):
    added = Counter(ranges(history * 4, False))
    added.subtract(ranges(history * 3, False))
    assert +added == ranges(history, True)


@given(histories)
def test_cycles_account_for_all_the_travel(history):
    counted = count_cycles(history)
    travel = np.abs(np.diff([*history, history[0]])).sum()
    assert 2 * (counted.peaks - counted.valleys).sum() == travel


@given(histories, st.sampled_from([1, -2.5]))
def test_the_peaks_are_those_of_the_history_in_its_order(history, scale):
    loads = [value * scale + 3 for value, _ in groupby(history)]
    loads = loads[:-1] if len(loads) > 1 and loads[0] == loads[-1] else loads
    peaks = [v for n, v in enumerate(loads) if loads[n - 1] < v > loads[(n + 1) % len(loads)]]
    assert count_cycles(history, scale=scale, offset=3).peaks.tolist() == peaks
