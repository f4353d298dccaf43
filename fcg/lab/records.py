"""The columns of a test record, sorted by specimen and brought to the package's units."""

import re
from dataclasses import dataclass
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from fcg.compiled import Floats
from fcg.errors import CaseError, printable, shown
from fcg.lab.columns import ROLES, Columns
from fcg.lab.layout import Layout, Source, find_layout, given_unit
from fcg.tables import headed_units
from fcg.tables.rate_grid import RateGrid, read_grid
from fcg.tables.table import Table
from fcg.tables.text import FileError

MOST_SPECIMENS = 1000
_AGREEMENT = 0.02
_LARGEST = 1e15


@dataclass(frozen=True)
class Record:
    """One specimen's values, by role."""

    name: str
    lines: NDArray[np.int32]
    values: dict[str, Floats]


def read_records(
    table: Table, given: Columns, load_unit: str | None = None
) -> tuple[Layout, list[Record]]:
    """A long table has a specimen column. A wide one has several columns in some role."""
    if not any(getattr(given, role) for role in ROLES) and (grid := read_grid(table)):
        return _from_grid(table, grid, given)
    layout = find_layout(table, given, load_unit)
    numeric = {role: found for role, found in layout.sources.items() if role != "specimen"}
    ragged = any(len(found) > 1 for found in numeric.values())
    listed = [source.column for found in numeric.values() for source in found]
    raw = dict(zip(listed, table.numbers(listed, ragged=ragged), strict=True))
    columns = {role: [_scaled(table, raw[s.column], s) for s in f] for role, f in numeric.items()}
    for role, found in numeric.items():
        if len({source.unit for source in found}) > 1 and _agree(columns[role]):
            del found[1:], columns[role][1:]  # The same values in another unit.
    for source in numeric.get("cycles", ()) if given.cycles_scale is None else ():
        _refuse_grouped_cycles(table, source)

    widest = max(numeric, key=lambda role: len(numeric[role]))
    count, groups = len(numeric[widest]), _groups(table, layout)
    for role, found in numeric.items():
        if len(found) not in (1, count):
            message = f"{count} {widest} columns do not pair with {len(found)} {role} columns."
            raise CaseError({"columns": message})
    if count * len(groups) > MOST_SPECIMENS:
        raise FileError(
            f"A file may hold {MOST_SPECIMENS:,} specimens, not {count * len(groups):,}."
        )
    headings = [source.column.heading for source in numeric[widest]]
    if len(set(headings)) < count:
        headings = [f"column {source.column.index + 1}" for source in numeric[widest]]
    records = []
    for place, heading in enumerate(headings):
        values = {role: each[place % len(each)] for role, each in columns.items()}
        filled = np.isfinite(sum(values.values()))
        for group, rows in groups.items():
            name = " ".join(filter(None, (group, heading if count > 1 else ""))) or "1"
            kept = rows[filled[rows]]
            chosen = {role: each[kept] for role, each in values.items()}
            records.append(Record(printable(name, 100), table.lines[kept], chosen))
    return layout, records


def _scaled(table: Table, values: Floats, source: Source) -> Floats:
    if (huge := np.flatnonzero(np.abs(values) > _LARGEST)).size:
        raise FileError(f"Line {table.lines[huge[0]]}: {values[huge[0]]:g} is too large.")
    return values * source.size


def _agree(columns: list[Floats]) -> bool:
    return all(np.allclose(each, columns[0], _AGREEMENT, 0, equal_nan=True) for each in columns)


def _groups(table: Table, layout: Layout) -> dict[str, NDArray[np.intp]]:
    if "specimen" not in layout.sources:
        return {"": np.arange(len(table))}
    numbers: dict[str, int] = {}
    codes, name = np.empty(len(table), np.intp), ""
    for row, cell in enumerate(table.cells(layout.sources["specimen"][0].column)):
        name = cell or name  # A merged cell names only its first row.
        codes[row] = numbers.setdefault(name, len(numbers))
        if len(numbers) > MOST_SPECIMENS:
            label = layout.sources["specimen"][0].column.label
            raise FileError(
                f"The column {label} names over {MOST_SPECIMENS:,} specimens. Ignore it."
            )
    ordered = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    return dict(zip(numbers, ordered, strict=True))


def _refuse_grouped_cycles(table: Table, source: Source) -> None:
    """As a count of cycles, 22.914 is more likely to be 22,914 or kilocycles than a fraction."""
    cells = [cell for cell in islice(table.cells(source.column), 2000) if re.search("[.,]", cell)]
    if cells and all(re.fullmatch(r"\d{1,3}[.,]\d{3}", cell) for cell in cells):
        message = (
            f"The cycles {shown(cells[0])} could be in thousands. Give their scale, 1 or 1000."
        )
        raise CaseError({"columns.cycles_scale": message})


def _from_grid(table: Table, grid: RateGrid, given: Columns) -> tuple[Layout, list[Record]]:
    first, *others = grid.columns
    phrases = [part for line in table.above for part in re.split(r"[,;\t]|(?<=[)\]])\s", line)]
    sources = {}
    for name, columns in (("rate", [first]), ("delta_k", others)):
        role = ROLES[name]
        assert role.dimension
        about = (part for part in phrases if re.search(role.pattern, part.strip('"'), re.I))
        written = {headed_units.unit_at_end(part, role.dimension) for part in about} - {None}
        unit = given_unit(role, given) or (written.pop() if len(written) == 1 else None)
        if unit is None:
            message = f"This rate table does not state the unit of {role.label}. Give it."
            raise CaseError({f"columns.{role.unit_field}": message})
        sources[name] = [Source(c, unit, headed_units.SIZES[role.dimension][unit]) for c in columns]
    records = []
    for ratio, delta_k, source in zip(grid.ratios, grid.delta_k, sources["delta_k"], strict=True):
        kept = np.isfinite(delta_k)
        values = {
            "delta_k": _scaled(table, delta_k, source)[kept],
            "rate": _scaled(table, grid.rates, sources["rate"][0])[kept],
            "stress_ratio": np.full(kept.sum(), ratio),
        }
        records.append(Record(f"R = {ratio:g}", table.lines[kept], values))
    return Layout("rate_table", sources, []), records
