"""A rate table: a row for each rate, and a column of ΔK for each stress ratio."""

import re
from dataclasses import dataclass

import numpy as np

from fcg.compiled import Floats
from fcg.tables.chunks import is_comment
from fcg.tables.numbers import is_number
from fcg.tables.separators import SPACES, split
from fcg.tables.table import Column, Table
from fcg.tables.text import FileError

_MARK = re.compile(r"\bR\s*=\s*", re.I)


@dataclass(frozen=True)
class RateGrid:
    """In the file's own units."""

    columns: list[Column]
    """That of the rates first."""
    ratios: list[float]
    rates: Floats
    delta_k: list[Floats]
    """For each ratio. It is NaN after a column ends."""


def read_grid(table: Table) -> RateGrid | None:
    """None if the table is not headed by stress ratios. Else that row is taken out of its data."""
    columns = table.numeric_columns()
    marked = [column for column in columns if _MARK.match(column.heading)]
    if marked and len(marked) == len(columns) - 1:
        columns = [*(column for column in columns if column not in marked), *marked]
        ratios = _ratios([column.heading for column in marked], len(marked))
    else:
        ratios = _unaligned(table, columns)
    if ratios is None:
        return None
    if len(table.head) < 2:
        raise FileError("A rate table needs at least two rates.")
    rates, *delta_k = table.numbers(columns, ragged=True)
    return RateGrid(columns, ratios, rates, [np.where(rates > 0, k, np.nan) for k in delta_k])


def _unaligned(table: Table, columns: list[Column]) -> list[float] | None:
    """Ratios that were not taken for headings: they are bare numbers, or lack a first cell."""
    if sum(bool(column.heading) and not is_number(column.heading) for column in columns) > 1:
        return None
    first, above = table.head[0][1], [line for line in table.above if not is_comment(line)]
    for line in (first, *above[-1:]):
        for separator in (table.separator, SPACES):
            cells = [cell for cell in split(_MARK.sub("R=", line), separator) if cell]
            if ratios := _ratios(cells, len(columns) - 1):
                del table.head[: line is first]
                return ratios
    return None


def _ratios(cells: list[str], count: int) -> list[float] | None:
    """The last `count` cells, if they can be stress ratios and no number precedes them."""
    if not 0 < count <= len(cells) or any(map(is_number, cells[:-count])):
        return None
    texts = (_MARK.sub("", cell).replace(",", ".").replace("−", "-") for cell in cells[-count:])
    try:
        ratios = [float(text) for text in texts]
    except ValueError:
        return None
    plausible = len(set(ratios)) == count and all(-10 <= ratio < 1 for ratio in ratios)
    return ratios if plausible and (count > 1 or _MARK.match(cells[-1])) else None
