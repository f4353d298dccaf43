"""Numbers as spreadsheets write them, with either decimal mark."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from fcg.compiled import Floats
from fcg.errors import shown
from fcg.tables.text import FileError

_TIDY = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_EXPONENT = r"(?:[eE][+-]?\d+)?"


def _style(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+)"
    return re.compile(rf"[+-]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+){_EXPONENT}", re.ASCII)


_STYLES = {".": _style(".", ","), ",": _style(",", ".")}


def is_number(cell: str) -> bool:
    cell = cell.translate(_TIDY)
    return any(style.fullmatch(cell) for style in _STYLES.values())


def read_numbers(
    cells: Sequence[str],
    line_of: Callable[[int], int],
    usual_mark: str | None,
    known_mark: str | None = None,
) -> tuple[Floats, str | None]:
    """Read part of a column, and give its decimal mark if these cells or earlier ones show it.

    `usual_mark` settles cells such as 1.234, if no other cell does.
    """
    tidy = [cell.translate(_TIDY) for cell in cells]
    mark = _decimal_mark(tidy, line_of, usual_mark, known_mark)
    plain = str.maketrans({mark or ".": ".", ",."[mark == ","]: None, " ": None, "'": None})
    values = np.array([cell.translate(plain) for cell in tidy], np.float64)
    return _finite(values, cells, line_of), mark


def _decimal_mark(
    cells: list[str], line_of: Callable[[int], int], usual_mark: str | None, known_mark: str | None
) -> str | None:
    misfits = {
        mark: next((row for row, cell in enumerate(cells) if not style.fullmatch(cell)), None)
        for mark, style in _STYLES.items()
        if known_mark in (None, mark)
    }
    possible = [mark for mark, misfit in misfits.items() if misfit is None]
    if not possible:
        row = max(misfit or 0 for misfit in misfits.values())
        cell = cells[row]
        if not cell:
            raise FileError(f"Line {line_of(row)} has no value. Fill it in or delete the line.")
        cause = "mixes decimal marks with the lines above" if is_number(cell) else "is not a number"
        raise FileError(f"Line {line_of(row)}: {shown(cell)} {cause}.")
    if len(possible) == 1:
        return possible[0]
    marked = next((row for row, cell in enumerate(cells) if "," in cell or "." in cell), None)
    if marked is None:
        return None
    if usual_mark is None or (usual_mark == "." and "," in cells[marked]):
        raise FileError(
            f"Line {line_of(marked)}: {shown(cells[marked])} could have a decimal mark or a "
            "thousands separator. Save the numbers without thousands separators, or with other "
            "than three decimals."
        )
    return usual_mark


def _finite(values: Floats, cells: Sequence[str], line_of: Callable[[int], int]) -> Floats:
    if (bad := np.flatnonzero(~np.isfinite(values))).size:
        row = int(bad[0])
        raise FileError(f"Line {line_of(row)}: {shown(cells[row])} is not a finite number.")
    return values
