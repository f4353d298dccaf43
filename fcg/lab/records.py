"""Crack length against cycles, for one specimen or many, from a table."""

import re
from dataclasses import dataclass

import numpy as np
from pydantic import Field

from fcg import units
from fcg.compiled import Floats
from fcg.errors import CaseError, shown
from fcg.schema import Document, Name
from fcg.tables.columns import choices, find_column
from fcg.tables.table import Column, Table
from fcg.tables.text import FileError

_ROLES = {
    "cycles": re.compile(
        r"(.*[\W_])?(k|kilo)?(cycles?|zyklen|lastspiele)([\W_].*)?|n([\W_\d].*)?", re.I
    ),
    "crack": re.compile(r"(.*[\W_])?(crack|length|riss\w*)([\W_].*)?|a([\W_\d].*)?", re.I),
    "specimen": re.compile(r"(specimen|test|sample|probe|id)([\W_].*)?", re.I),
}
_LENGTH_UNIT = re.compile(r"(?:^|[\W_])(mm|cm|m|in|inch|inches|µm|um)$", re.I)
_THOUSANDS = re.compile(
    r"\bk(ilo)?[- ]?cycle|10\^?[3-6³⁴⁵⁶]|1000|1e[3-6]|thousand|million|^k$", re.I
)
_TIP_TO_TIP = re.compile(r"\b2\s?[ac]\b|tip.to.tip", re.I)


class Columns(Document):
    """Which columns to read, by heading or by number from 1, where the headings do not say."""

    cycles: tuple[Name | int, ...] = ()
    crack: tuple[Name | int, ...] = ()
    specimen: Name | int | None = None
    """For a long table: the column that names each row's specimen."""
    crack_unit: Name | None = None
    """If absent, the heading's unit, or else mm."""
    cycles_scale: float | None = Field(default=None, gt=0, le=1e9)
    """1000 for a column in kilocycles."""


@dataclass(frozen=True)
class Record:
    name: str
    cycles: Floats
    crack: Floats
    lines: list[int]
    """The line of the file for each point."""


def read_records(data: bytes | str, given: Columns) -> list[Record]:
    """A long table has a specimen column. A wide one has several crack or cycles columns."""
    try:
        table = Table(data)
        cycles, cracks = (_columns(table, given, role) for role in ("cycles", "crack"))
        if len(cycles) != len(cracks) and min(len(cycles), len(cracks)) > 1:
            message = f"{len(cycles)} cycles columns do not pair with {len(cracks)} crack columns."
            raise CaseError({"columns": message})
        count = max(len(cycles), len(cracks))
        groups, records = _groups(table, given), []
        pairs = zip(cycles * (count // len(cycles)), cracks * (count // len(cracks)), strict=True)
        for counted, measured in pairs:
            n = table.numbers(counted, ragged=count > 1) * _cycles_scale(counted, given)
            a = table.numbers(measured, ragged=count > 1) * _millimetres(measured, given)
            _refuse_grouped_cycles(table, counted, given)
            heading = (counted if len(cycles) > 1 else measured).heading if count > 1 else ""
            for group, rows in groups.items():
                name = " ".join(filter(None, (group, heading))) or "1"
                kept = [row for row in rows if np.isfinite(n[row] + a[row])]
                records.append(
                    _checked(Record(name, n[kept], a[kept], [table.line(r) for r in kept]))
                )
    except FileError as error:
        raise CaseError({"file": str(error)}) from None
    return records


def _matching(table: Table, role: str) -> list[Column]:
    others = [_ROLES["cycles"]] if role == "crack" else []
    return [
        column
        for column in table.columns
        if _ROLES[role].fullmatch(column.name)
        and not re.search(r"d[an]\s*/|dadn|rate|a\s*/\s*w|mouth|open", column.heading, re.I)
        and not any(other.fullmatch(column.name) for other in others)
    ]


def _columns(table: Table, given: Columns, role: str) -> list[Column]:
    path = f"columns.{role}"
    found = [find_column(table, each, path) for each in getattr(given, role)]
    found = found or _matching(table, role)
    if not found:
        raise CaseError({path: f"Say which columns hold the {role}: {choices(table.columns)}."})
    return found


def _groups(table: Table, given: Columns) -> dict[str, list[int]]:
    named = _matching(table, "specimen")[:1]
    if given.specimen is not None:
        named = [find_column(table, given.specimen, "columns.specimen")]
    groups: dict[str, list[int]] = {}
    name = ""
    for row, cell in enumerate(table.cells(named[0]) if named else [""] * len(table)):
        name = cell or name  # A merged cell names only its first row.
        groups.setdefault(name, []).append(row)
    return groups


def _cycles_scale(column: Column, given: Columns) -> float:
    if given.cycles_scale is None and any(map(_THOUSANDS.search, (column.heading, column.unit))):
        message = f"The column {column.label} seems not to be in single cycles. Give its scale."
        raise CaseError({"columns.cycles_scale": message})
    return given.cycles_scale or 1.0


def _refuse_grouped_cycles(table: Table, column: Column, given: Columns) -> None:
    """As a count of cycles, 22.914 is more likely to be 22,914 or kilocycles than a fraction."""
    cells = [cell for cell in table.cells(column) if re.search(r"[.,]", cell)]
    grouped = cells and all(re.fullmatch(r"\d{1,3}[.,]\d{3}", cell) for cell in cells)
    if grouped and given.cycles_scale is None:
        message = (
            f"The cycles {shown(cells[0])} could be in thousands. Give their scale, 1 or 1000."
        )
        raise CaseError({"columns.cycles_scale": message})


def _millimetres(column: Column, given: Columns) -> float:
    if _TIP_TO_TIP.search(column.heading):
        raise FileError(f"The column {column.label} is from tip to tip. Give the half-length.")
    suffix = _LENGTH_UNIT.search(column.name)
    unit = given.crack_unit or column.unit or (suffix[1] if suffix else "mm")
    try:
        return units.to_number(f"1 {unit.lower().replace('µ', 'u')}", "mm")
    except ValueError:
        message = f"The unit {shown(unit)} of the column {column.label} is not a length."
        raise CaseError({"columns.crack_unit": message}) from None


def _checked(record: Record) -> Record:
    if len(record.cycles) < 3:
        raise FileError(f"Specimen {shown(record.name)} has fewer than 3 points.")
    if (back := np.flatnonzero(np.diff(record.cycles) <= 0)).size:
        raise FileError(
            f"Line {record.lines[back[0] + 1]}: the cycles of specimen {shown(record.name)} do not "
            "rise. If another specimen starts there, add a column that names it."
        )
    return record
