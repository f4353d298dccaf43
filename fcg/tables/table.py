"""Delimited text as named columns: finding the separator, the header and the data."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fcg.compiled import Floats
from fcg.errors import shown
from fcg.tables.numbers import is_number, read_numbers
from fcg.tables.separators import SPACES, body_sample, find_separator, is_unit_row, split
from fcg.tables.text import FileError, decode
from fcg.tables.workbooks import is_workbook, sheet_text

MOST_BYTES = 500_000_000
_COMMENTS = ("#", "//", "%", "!")
_SAMPLE = 200
_UNIT = re.compile(r"(.*?)\s*(?:\(([^()]*)\)|\[([^\[\]]*)\]|(?:,|/| in )\s*(\w+))")
_DAMAGED = re.compile(r"[+-]?(nan|inf|infinity)|n/?a|null|none|#.*|[-+.]?\d[\w.,]*", re.IGNORECASE)
_STAMP = re.compile(r"\d+[-/.]\w+[-/.]\d|\d+:\d\d")
_SUMMARY = re.compile(r"(grand |sub)?total|sum(me)?\b|mean\b|average\b", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    """As written, or empty."""
    name: str
    unit: str

    @property
    def label(self) -> str:
        return shown(self.heading) if self.heading else f"column {self.index + 1}"


class Table:
    def __init__(self, data: bytes | str) -> None:
        if len(data) > MOST_BYTES:
            raise FileError(f"The file is larger than {MOST_BYTES // 10**6} MB.")
        if not isinstance(data, str):
            data = sheet_text(data) if is_workbook(data) else decode(data)
        lines = re.split(r"\r\n|\r|\n", data)
        self._comments = {n for n, line in enumerate(lines, start=1) if _is_comment(line)}
        numbered = [
            (number, line)
            for number, line in enumerate(lines, start=1)
            if line.strip(' \t,;|"\xa0') and number not in self._comments
        ]
        if not numbered:
            raise FileError("The file holds no data.")
        self._separator = find_separator(numbered)
        self._forms = self._usual_forms(numbered)
        start = self._first_data_row(numbered)
        self._rows = numbered[start:]
        self._width = len(self._forms)
        self.columns = self._name_columns([self._split(line) for _, line in numbered[:start][-2:]])

    def numeric_columns(self) -> list[Column]:
        sample = [self._split(line) for _, line in self._rows[:_SAMPLE]]
        return [
            column
            for column in self.columns
            if any(column.index < len(row) and is_number(row[column.index]) for row in sample)
        ]

    def gaps(self) -> list[int]:
        """Empty lines inside a single column, where a value may be missing."""
        lines = [number for number, _ in self._rows]
        skipped = [
            n + 1 for n, after in pairwise(lines) if after > n + 1 and n + 1 not in self._comments
        ]
        double_spaced = len(skipped) == len(lines) - 1
        return [] if self._width > 1 or double_spaced else skipped

    def __len__(self) -> int:
        return len(self._rows)

    def line(self, row: int) -> int:
        return self._rows[row][0]

    def numbers(self, column: Column, *, ragged: bool = False) -> Floats:
        """A column's values. A cell that is not a number is an error that names its line.

        If `ragged`, the column may end early, and is NaN there.
        """
        cells = self.cells(column)
        end = len(cells)
        while ragged and end > 1 and not cells[end - 1]:
            end -= 1
        values = np.full(len(cells), np.nan)
        values[:end] = read_numbers(cells[:end], self.line, None if self._separator == ";" else ".")
        return values

    def cells(self, column: Column) -> list[str]:
        cells = []
        labels = [(index, form) for index, form in enumerate(self._forms) if form != "number"]
        for number, line in self._rows:
            row = self._split(line)
            if len(row) != self._width:
                if any(row[self._width :]) or self._separator == SPACES:
                    raise FileError(
                        f"Line {number} has {len(row)} values where the others have "
                        f"{self._width}, so its columns cannot be told apart."
                    )
                row += [""] * self._width
            for index, form in labels:
                label = row[index]
                if _SUMMARY.match(label) or (form == "stamp" and label and _form(label) == "text"):
                    raise FileError(f"Line {number} is marked {shown(label)}, so it is no reading.")
            cells.append(row[column.index])
        return cells

    def _split(self, line: str) -> list[str]:
        return split(line, self._separator)

    def _usual_forms(self, numbered: list[tuple[int, str]]) -> tuple[str, ...]:
        """Whether each column of the body holds numbers, time stamps or text."""
        rows = (tuple(map(_form, self._split(line))) for _, line in body_sample(numbered))
        counted = Counter(forms for forms in rows if "number" in forms)
        if not counted:
            raise FileError("The file holds no numbers.")
        return counted.most_common(1)[0][0]

    def _first_data_row(self, numbered: list[tuple[int, str]]) -> int:
        """The first row like the body's. A damaged row just above it is data too, not a header."""
        keys = [(index, form) for index, form in enumerate(self._forms) if form != "text"]

        def matches(place: int) -> list[tuple[bool, str]]:
            row = self._split(numbered[place][1]) + [""] * len(self._forms)
            return [(_form(row[index]) == form, row[index]) for index, form in keys]

        start = next(n for n in range(len(numbered)) if all(same for same, _ in matches(n)))
        while start and not is_unit_row(self._split(numbered[start - 1][1])):
            if not any(same or _DAMAGED.fullmatch(cell) for same, cell in matches(start - 1)):
                break
            start -= 1
        return start

    def _name_columns(self, above: list[list[str]]) -> list[Column]:
        def fits(row: list[str]) -> bool:
            return len(row) >= self._width and not any(row[self._width :])

        headings = units = [""] * self._width
        if len(above) == 2 and all(map(fits, above)) and is_unit_row(above[1]):
            headings, units = above
        elif above and fits(above[-1]):
            headings = above[-1]
        elif above and self._separator == SPACES:
            # "Time (s) Load (kN)": a bracket belongs to the word before it.
            joined = re.sub(r" ([(\[])", r"\1", " ".join(above[-1])).split()
            headings = joined if fits(joined) else headings
        columns = []
        for index in range(self._width):
            match = _UNIT.fullmatch(headings[index])
            name, unit = (match[1], match[match.lastindex or 1]) if match else (headings[index], "")
            columns.append(
                Column(index, headings[index], name, (unit or units[index]).strip("()[] "))
            )
        return columns


def _is_comment(line: str) -> bool:
    """Spreadsheet errors such as #N/A are missing data, not comments."""
    text = line.lstrip()
    return text.startswith(_COMMENTS) and not re.match(r"#(N/A|NV|[A-Z/0]+[!?])", text)


def _form(cell: str) -> str:
    return "number" if is_number(cell) else "stamp" if _STAMP.match(cell) else "text"
