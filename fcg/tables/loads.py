"""A load history or a table of blocks from a file."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from fcg.errors import CaseError
from fcg.loading.history import MOST_SAMPLES
from fcg.tables.columns import choices, find_column
from fcg.tables.headed_units import FORCES, SIZES, headed_unit
from fcg.tables.rows import headed_columns, read_rows
from fcg.tables.table import Column, Table
from fcg.tables.text import FileError, reported_as
from fcg.units import to_number

_CLOCK = re.compile(
    r"(t|time|zeit|temps|date|index|sample|row|step|point|n|no|cycle)s?(\b|_).*", re.I
)
_LOAD = r"(?:(?:s|p|f|σ|load|stress|force)[\W_]?)?"
_CYCLES = r"cycles?|counts?|n|repeats?|occurrences|zyklen|lastspiele"
BLOCK_HEADINGS = {
    "max": rf"{_LOAD}(?:max|maximum|peak)",
    "min": rf"{_LOAD}(?:min|minimum|valley|trough)",
    "cycles": _CYCLES,
}


def with_loads(
    spectrum: Mapping[str, Any], data: bytes | str | Table, field: str = "file"
) -> dict[str, Any]:
    """A spectrum document with the `history` or the `blocks` that a table holds.

    `column` is a heading, or a number counted from 1. Without it, columns headed max, min and
    cycles are blocks, and otherwise only one column may be a load. Problems with the table are
    reported under `field`.
    """
    rest = {name: value for name, value in spectrum.items() if name not in (field, "column")}
    if rest.get("history") or rest.get("blocks"):
        raise CaseError({field: "Give either a file, or a history or blocks; not both."})
    column = spectrum.get("column")
    with reported_as(field):
        table = data if isinstance(data, Table) else Table(data)
        if column in (None, "") and (blocks := headed_columns(table, BLOCK_HEADINGS)):
            for each in blocks[:2]:
                _check_unit(each, spectrum)
            return rest | {"blocks": _blocks(table)}
        chosen = _only_load(table) if column in (None, "") else find_column(table, column, "column")
        _check_unit(chosen, spectrum)
        if len(table) > MOST_SAMPLES:
            raise FileError(f"A history may have {MOST_SAMPLES:,} values, not {len(table):,}.")
        rest["history"] = table.numbers([chosen])[0]
        rest["history"].flags.writeable = False
    if doubts := [*_gaps(table), *_doubtful_scale(chosen, spectrum)]:
        earlier = rest.get("caveat")
        rest["caveat"] = " ".join(
            [*doubts, earlier] if isinstance(earlier, str) else doubts
        ).strip()
    return rest


def _gaps(table: Table) -> Iterator[str]:
    if gaps := table.gaps():
        lines = ", ".join(map(str, gaps[:10])) + (", …" if len(gaps) > 10 else "")
        yield f"The history has no value on line {lines}. A peak may be missing there."


def _doubtful_scale(column: Column, spectrum: Mapping[str, Any]) -> Iterator[str]:
    """A scale lets another unit through, but it may have been meant only to raise the loads."""
    unit, headed, sizes = spectrum.get("unit"), headed_unit(column, "load"), SIZES["load"]
    if not (headed and isinstance(unit, str) and unit in sizes and unit != headed):
        return
    factor = sizes[headed] / sizes[unit]
    with suppress(ValueError):
        scale = abs(to_number(spectrum.get("scale"), None))
        if (unit in FORCES) == (headed in FORCES) and not math.isclose(scale, factor, rel_tol=0.01):
            yield (
                f"The column is headed in {headed} and the spectrum's unit is {unit}. Converting "
                f"takes a scale of {factor:.4g}, and the scale given was {scale:g}."
            )


def _blocks(table: Table) -> list[dict[str, float]]:
    blocks = read_rows(table, BLOCK_HEADINGS)
    for line, block in zip(table.lines, blocks, strict=True):
        if block["min"] >= block["max"] or block["cycles"] < 1 or block["cycles"] % 1:
            raise FileError(
                f"Line {line}: a block needs a min below its max and a whole number of cycles, "
                "not {min:g}, {max:g} and {cycles:g}.".format(**block)
            )
    return blocks


def _check_unit(column: Column, spectrum: Mapping[str, Any]) -> None:
    unit, headed = spectrum.get("unit"), headed_unit(column, "load")
    if unit and spectrum.get("scale", 1) in (1, "1") and headed not in (None, unit):
        raise FileError(
            f"The column {column.label} is in {headed}, but the spectrum's unit is {unit}. "
            "Change the unit, or give a scale that converts the values of a history."
        )


def _only_load(table: Table) -> Column:
    numeric = table.numeric_columns()
    loads = [column for column in numeric if not _CLOCK.fullmatch(column.name)]
    if len(loads) == 1:
        return loads[0]
    raise CaseError(
        {
            "column": f"Say which column holds the load: {choices(numeric)}. A table of blocks "
            "needs the headings max, min and cycles."
        }
    )
