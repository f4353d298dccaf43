"""A load history from a file."""

import re
from collections.abc import Mapping
from typing import Any

from fcg.errors import CaseError
from fcg.tables.columns import choices, find_column
from fcg.tables.table import Column, Table
from fcg.tables.text import FileError
from fcg.units import FORCE_UNITS, STRESS_UNITS

_CLOCK = re.compile(
    r"(t|time|zeit|temps|date|index|sample|row|step|point|n|no|cycle)s?(\b|_).*", re.I
)
_LOAD_UNITS = {unit.lower(): unit for unit in (*STRESS_UNITS, *FORCE_UNITS)} | {
    **{unit.lower(): unit for unit in ("Pa", "kPa", "GPa", "psi", "MN")},
    "lb": "lbf",
    "lbs": "lbf",
    "kips": "kip",
}


def with_history(
    spectrum: Mapping[str, Any], data: bytes | str, field: str = "file"
) -> dict[str, Any]:
    """A spectrum document with its `column` replaced by the `history` that a table holds.

    `column` is a heading, or a number counted from 1. It may be left out if only one column can be
    the load. Problems with the table are reported under `field`.
    """
    rest = {name: value for name, value in spectrum.items() if name not in (field, "column")}
    if rest.get("history"):
        raise CaseError({field: "Give either a file or a history, not both."})
    column, unit = spectrum.get("column"), spectrum.get("unit")
    try:
        table = Table(data)
        chosen = _only_load(table) if column in (None, "") else find_column(table, column, "column")
        headed = _LOAD_UNITS.get((chosen.unit or chosen.name.rpartition("_")[2]).lower())
        unscaled = spectrum.get("scale", 1) in (1, "1")
        if unit and unscaled and headed not in (None, unit) and chosen.heading.lower() != "n":
            raise FileError(
                f"The column {chosen.label} is in {headed}, but the spectrum's unit is {unit}. "
                "Change the unit, or give a scale that converts the values."
            )
        rest["history"] = table.numbers(chosen).tolist()
    except FileError as error:
        raise CaseError({field: str(error)}) from None
    if gaps := table.gaps():
        lines = ", ".join(map(str, gaps[:10])) + (", …" if len(gaps) > 10 else "")
        rest["caveat"] = f"The history has no value on line {lines}. A peak may be missing there."
    return rest


def _only_load(table: Table) -> Column:
    numeric = table.numeric_columns()
    loads = [column for column in numeric if not _CLOCK.fullmatch(column.name)]
    if len(loads) == 1:
        return loads[0]
    raise CaseError({"column": f"Say which column holds the load: {choices(numeric)}."})
