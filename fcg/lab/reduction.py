"""From crack length against cycles to growth rates, after ASTM E647."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fcg.compiled import Floats
from fcg.lab.records import Record
from fcg.setting import Setting

Method = Literal["secant", "polynomial"]
Flag = Literal["", "not_growing", "outside_solution", "ligament_too_small", "outside_range"]
_WINDOW = 7


@dataclass(frozen=True)
class Rates:
    crack: Floats
    rate: Floats
    flags: list[Flag]
    """Why each point is left out of a fit; empty if it is not."""


def secant(record: Record) -> tuple[Floats, Floats]:
    """The slope between neighbours, at their mean length."""
    return (record.crack[1:] + record.crack[:-1]) / 2, np.diff(record.crack) / np.diff(
        record.cycles
    )


def incremental_polynomial(record: Record) -> tuple[Floats, Floats]:
    """The value and slope, at the middle one, of a parabola through each seven points."""
    cycles, cracks = (sliding_window_view(each, _WINDOW) for each in (record.cycles, record.crack))
    span = cycles[:, -1:] - cycles[:, :1]
    powers = ((cycles - cycles[:, [_WINDOW // 2]]) / span)[:, :, None] ** np.arange(3)
    fitted = (np.linalg.pinv(powers) @ cracks[:, :, None])[:, :, 0]
    return fitted[:, 0], fitted[:, 1] / span[:, 0]


def crack_flags(setting: Setting, cracks: Floats, chosen: tuple[float, float]) -> list[Flag]:
    """What is wrong with a measurement at each length, whatever its rate."""
    specimen, (shortest, longest) = setting.specimen, setting.specimen.crack_range
    covered = (cracks >= shortest * (1 - 1e-9)) & (cracks > 0) & (cracks <= longest)
    excess = specimen.yielding_excess(
        np.where(covered, cracks, longest),
        setting.loads.highest_peak,
        setting.material.yield_strength,
    )
    wanted = (cracks >= chosen[0]) & (cracks <= chosen[1])
    names = ["outside_range", "outside_solution", "ligament_too_small"]
    return list(np.select([~wanted, ~covered, excess > 0], names, "").tolist())


def reduce(record: Record, method: Method, setting: Setting, chosen: tuple[float, float]) -> Rates:
    """A record too short for the polynomial is reduced by secants."""
    smooth = method == "polynomial" and len(record.cycles) >= _WINDOW + 2
    crack, rate = incremental_polynomial(record) if smooth else secant(record)
    flags = zip(crack_flags(setting, crack, chosen), rate, strict=True)
    return Rates(
        crack, rate, [flag or ("" if each > 1e-15 else "not_growing") for flag, each in flags]
    )
