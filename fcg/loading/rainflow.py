"""Rainflow counting after ASTM E1049, unbinned, with the cycles in the order of their peaks.

A counter emits each cycle as it closes, which puts an overload after the cycles that it should
retard. Here each cycle keeps the place of its peak.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fcg.compiled import Floats, Integers, kernel


class Counted(NamedTuple):
    peaks: Floats
    valleys: Floats
    counts: Floats
    """1 for a whole cycle and 0.5 for a half."""


def count_cycles(history: ArrayLike, *, repeating: bool = True) -> Counted:
    """Count a history of finite values. If it repeats, every cycle closes and none is a half."""
    points = _turning_points(np.asarray(history, dtype=np.float64), repeating)
    order = np.arange(len(points))
    if repeating and len(points):
        # From the highest peak round to itself, no residue is left (E1049, 5.4.5).
        order = np.append(np.roll(order, -points.argmax()), points.argmax())
    first, second, counts = _pair(points[order], repeating)
    first, second = order[first], order[second]
    rising = points[first] < points[second]
    peaks, valleys = np.where(rising, second, first), np.where(rising, first, second)
    by_peak = np.argsort(peaks, kind="stable")
    return Counted(points[peaks[by_peak]], points[valleys[by_peak]], counts[by_peak])


def _turning_points(values: Floats, repeating: bool) -> Floats:
    values = values[np.append(True, np.diff(values) != 0)] if len(values) else values
    if repeating and len(values) > 1 and values[0] == values[-1]:
        values = values[:-1]
    if len(values) < 2:
        return values[:0]
    turns = (values > np.roll(values, 1)) == (values > np.roll(values, -1))
    if not repeating:
        turns[[0, -1]] = True
    return values[turns]


@kernel
def _pair(points: Floats, closed: bool) -> tuple[Integers, Integers, Floats]:
    """The indices of each counted range's two ends, and its count (E1049, 5.4.4)."""
    stack = np.empty(len(points), np.int64)
    first, second, counts = np.empty_like(stack), np.empty_like(stack), np.empty(len(points))
    bottom = top = found = 0
    for index in range(len(points)):
        stack[top] = index
        top += 1
        while top - bottom >= 3:
            start, turn = stack[top - 3], stack[top - 2]
            if abs(points[index] - points[turn]) < abs(points[turn] - points[start]):
                break
            half = top - bottom == 3 and not closed
            first[found], second[found], counts[found] = start, turn, 0.5 if half else 1.0
            found += 1
            if half:
                bottom += 1
            else:
                stack[top - 3] = index
                top -= 2
    for place in range(bottom, top - 1):
        first[found], second[found], counts[found] = stack[place], stack[place + 1], 0.5
        found += 1
    return first[:found], second[:found], counts[:found]
