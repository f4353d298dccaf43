"""From a test record to growth rates, after ASTM E647."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from fcg.compiled import Floats
from fcg.errors import CaseError, shown
from fcg.lab.growth_test import ColumnsRead, GrowthTest, Readings, ReducedSpecimen, ReducedTest
from fcg.lab.layout import Layout
from fcg.lab.readings import readings_of
from fcg.lab.records import Record, read_records
from fcg.result import Caution
from fcg.tables.table import Table
from fcg.tables.text import FileError, reported_as
from fcg.units import gross_stress

MOST_POINTS = 50_000
_MOST_READINGS = 2000
_WINDOW = 7
_SLOWEST = 1e-15  # mm/cycle. Less is rounding.

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def reduce_test(test: GrowthTest, data: bytes | str) -> ReducedTest:
    """Every point of the record, with a flag on those that a fit leaves out."""
    notes: list[Caution] = []
    with reported_as("file"):
        layout, records = read_records(Table(data), test.columns, test.unit)
        _check_exclusions(test, records)
        if layout.kind in ("rates", "rate_table"):
            if (count := sum(len(record.lines) for record in records)) > MOST_POINTS:
                raise FileError(f"A file may hold {MOST_POINTS:,} rates, not {count:,}.")
            specimens = [_finished(record, test) for record in records]
        else:
            most = min(_MOST_READINGS, MOST_POINTS // len(records))
            specimens = [_reduced(readings_of(r, layout, test, most, notes), test) for r in records]
    return ReducedTest(
        test=test,
        record=layout.kind,
        read_as=tuple(
            ColumnsRead(role=role, columns=[s.column.index + 1 for s in found], unit=found[0].unit)
            for role, found in layout.sources.items()
        ),
        specimens=tuple(specimens),
        warnings=(*_passed_over(layout), *dict.fromkeys(notes), *flag_count(specimens)),
    )


def secant(cycles: Floats, crack: Floats) -> tuple[Indices, Floats, Floats]:
    """The later reading of each pair, the pair's mean length, and its slope."""
    return np.arange(1, len(crack)), (crack[1:] + crack[:-1]) / 2, np.diff(crack) / np.diff(cycles)


def incremental_polynomial(cycles: Floats, crack: Floats) -> tuple[Indices, Floats, Floats]:
    """The middle of each seven readings, and there the value and slope of their parabola."""
    counts, cracks = (sliding_window_view(each, _WINDOW) for each in (cycles, crack))
    span = counts[:, -1:] - counts[:, :1]
    powers = ((counts - counts[:, [_WINDOW // 2]]) / span)[:, :, None] ** np.arange(3)
    fitted = (np.linalg.pinv(powers) @ cracks[:, :, None])[:, :, 0]
    return np.arange(len(fitted)) + _WINDOW // 2, fitted[:, 0], fitted[:, 1] / span[:, 0]


def flag_count(specimens: Sequence[ReducedSpecimen]) -> Iterator[Caution]:
    counts = Counter(flag for each in specimens for flag in each.flags)
    if listed := [f"{counts[flag]:,} {flag.replace('_', ' ')}" for flag in sorted(counts) if flag]:
        yield Caution(
            code="points_flagged",
            message=f"Of {counts.total():,} rates, these are flagged and left out: "
            f"{', '.join(listed)}.",
        )


def _reduced(record: Record, test: GrowthTest) -> ReducedSpecimen:
    values, excluded = record.values, _excluded(record, test)
    cycles, crack = values["cycles"], values["crack"]
    late = np.maximum.accumulate(crack > (test.overload.at_crack if test.overload else math.inf))
    # An excluded reading leaves its neighbours' windows, but keeps the rate that it had.
    found = []
    for rows, shown_if in ((np.flatnonzero(~excluded), False), (np.arange(len(crack)), True)):
        smooth = test.reduction == "polynomial" and len(rows) >= _WINDOW + 2
        own, lengths, rates = (incremental_polynomial if smooth else secant)(
            cycles[rows], crack[rows]
        )
        first, last = (own, own + _WINDOW // 2) if smooth else (own - 1, own)
        ends = np.column_stack([rows[own], rows[first], rows[last]])
        found.append([each[excluded[rows[own]] == shown_if] for each in (ends, lengths, rates)])
    ends, lengths, rates = (np.concatenate(each) for each in zip(*found, strict=True))
    order = np.argsort(ends[:, 0])
    (own, first, last), lengths, rates = ends[order].T, lengths[order], rates[order]

    at = {role: (each[first] + each[own]) / 2 for role, each in values.items()}
    delta_k, flags = _judged(test, lengths, at["peak"], at["valley"], excluded[own], late[last])
    reading_flags = _judged(test, crack, values["peak"], values["valley"], excluded, late)[1]
    return ReducedSpecimen(
        name=record.name,
        line=record.lines[own].tolist(),
        crack=lengths.tolist(),
        delta_k=[None if math.isnan(each) else each for each in delta_k.tolist()],
        stress_ratio=(at["valley"] / at["peak"]).tolist(),
        rate=rates.tolist(),
        flags=np.where((flags == "") & (rates <= _SLOWEST), "not_growing", flags).tolist(),
        readings=Readings(
            line=record.lines.tolist(),
            flags=reading_flags.tolist(),
            **{role: values[role].tolist() for role in ("cycles", "crack", "peak", "valley")},
        ),
        **{
            role: at[role].tolist()
            for role in ("delta_cmod", "plastic_j", "plastic_ctod")
            if role in at
        },
    )


def _judged(
    test: GrowthTest, crack: Floats, peak: Floats, valley: Floats, excluded: Mask, late: Mask
) -> tuple[Floats, Any]:
    """ΔK at each length, and what is wrong with a point there whatever its rate."""
    specimen = test.specimen
    assert specimen is not None
    shortest, longest = specimen.crack_range
    covered = (crack >= shortest * (1 - 1e-9)) & (crack > 1e-6) & (crack <= longest)
    inside = np.where(covered, crack, longest)
    delta_k = np.where(covered, (peak - np.maximum(valley, 0)) * specimen.unit_k(inside), np.nan)
    excess = specimen.yielding_excess(inside, peak, test.material.yield_strength)
    faults = {
        "excluded": excluded,
        "outside_range": _outside(crack, test.crack_range) | _outside(delta_k, test.delta_k_range),
        "outside_solution": ~covered,
        "after_overload": late,
        "ligament_too_small": excess > 0,
    }
    return delta_k, np.select(list(faults.values()), list(faults), "")


def _finished(record: Record, test: GrowthTest) -> ReducedSpecimen:
    delta_k, rate, ratio = record.values["delta_k"], record.values["rate"], _ratios(record, test)
    if (bad := np.flatnonzero((delta_k < 1e-6) | (ratio >= 1) | (ratio < -10))).size:
        raise FileError(
            f"Line {record.lines[bad[0]]}: ΔK must be above 0, and R from −10 to below 1."
        )
    if ratio.min(initial=0) < 0 and test.compression_in_delta_k is None:
        message = "Some points have R < 0. Say whether their ΔK includes the compression."
        raise CaseError({"compression_in_delta_k": message})
    if test.compression_in_delta_k:
        delta_k = delta_k / (1 - np.minimum(ratio, 0))
    excluded, crack = _excluded(record, test), None
    flags = np.where(
        excluded, "excluded", np.where(_outside(delta_k, test.delta_k_range), "outside_range", "")
    )
    if test.specimen and test.unit and test.max and "stress_ratio" not in record.values:
        # Under known loads, ΔK gives the crack.
        peak = np.full_like(rate, test.max * gross_stress(test.unit, test.specimen.section_area))
        grid = np.geomspace(
            max(test.specimen.crack_range[0], 1e-4), test.specimen.crack_range[1], 20_000
        )
        unit_k = delta_k / (peak * (1 - np.maximum(ratio, 0)))
        crack = np.interp(unit_k, test.specimen.unit_k(grid), grid, left=0, right=2 * grid[-1])
        flags = _judged(test, crack, peak, peak * ratio, excluded, np.zeros_like(excluded))[1]
    return ReducedSpecimen(
        name=record.name,
        line=record.lines.tolist(),
        crack=None if crack is None else crack.tolist(),
        delta_k=delta_k.tolist(),
        stress_ratio=ratio.tolist(),
        rate=rate.tolist(),
        flags=np.where((flags == "") & (rate <= _SLOWEST), "not_growing", flags).tolist(),
    )


def _ratios(record: Record, test: GrowthTest) -> Floats:
    if "stress_ratio" in record.values:
        return record.values["stress_ratio"]
    ratio = test.stress_ratio if test.min is None or not test.max else test.min / test.max
    if ratio is None:
        raise CaseError({"stress_ratio": "The file has no stress ratio. Give it, or the loads."})
    return np.full(len(record.lines), float(ratio))


def _outside(values: Floats, ends: tuple[float, float] | None) -> Mask:
    low, high = ends or (-math.inf, math.inf)
    return (values < low) | (values > high)


def _excluded(record: Record, test: GrowthTest) -> Mask:
    lines = test.excluded.get(record.name, ())
    return np.isin(record.lines, record.lines if lines == "all" else lines)


def _check_exclusions(test: GrowthTest, records: list[Record]) -> None:
    known = {record.name: record for record in records}
    for name, lines in test.excluded.items():
        if name not in known:
            names = ", ".join(map(shown, list(known)[:8]))
            message = f"There is no specimen {shown(name)}. The file has {names}."
            raise CaseError({"excluded": message})
        if lines != "all" and (missing := set(lines) - set(known[name].lines.tolist())):
            message = f"Specimen {shown(name)} has no reading on line {shown(min(missing))}."
            raise CaseError({"excluded": message})


def _passed_over(layout: Layout) -> Iterator[Caution]:
    if layout.passed_over:
        labels = ", ".join(column.label for column in layout.passed_over[:8])
        yield Caution(
            code="columns_passed_over",
            message=f"These columns state no unit that is known, and were not read: {labels}.",
        )
