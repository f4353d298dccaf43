"""Delimited text as named columns: finding the separator, the header and the data."""

import csv
import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from fcg.compiled import Floats
from fcg.errors import shown
from fcg.tables.numbers import is_number, read_numbers
from fcg.tables.text import FileError, decode

MOST_BYTES = 500_000_000
_COMMENTS = ("#", "//", "%", "!")
_SPACES = " "
_SAMPLE = 200
_UNIT = re.compile(r"(.*?)\s*(?:\(([^()]*)\)|\[([^\[\]]*)\]|(?:,|/| in )\s*(\w+))")
_MISSING = re.compile(r"[+-]?(?:nan|inf|infinity)|n/?a|null|none|#.*|-+", re.IGNORECASE)
_STAMP = re.compile(r"\d+[-/.:]\d+[-/.:]\d.*|\d+:\d\d.*")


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
        lines = re.split(r"\r\n|\r|\n", data if isinstance(data, str) else decode(data))
        self._comments = {n for n, line in enumerate(lines, start=1) if _is_comment(line)}
        numbered = [
            (number, line)
            for number, line in enumerate(lines, start=1)
            if line.strip(' \t,;|"\xa0') and number not in self._comments
        ]
        if not numbered:
            raise FileError("The file holds no data.")
        self._separator = _find_separator(numbered)
        start = self._first_data_row(numbered)
        self._rows = numbered[start:]
        self._width = len(self._split(self._rows[0][1]))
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

    def numbers(self, column: Column) -> Floats:
        """A column's values. Any cell that is not a number is an error that names its line."""
        cells = []
        for number, line in self._rows:
            row = self._split(line)
            if len(row) != self._width:
                if any(row[self._width :]) or self._separator == _SPACES:
                    raise FileError(
                        f"Line {number} has {len(row)} values where the first row has "
                        f"{self._width}, so its columns cannot be told apart."
                    )
                row += [""] * self._width
            cells.append(row[column.index])
        usual_mark = None if self._separator == ";" else "."
        return read_numbers(cells, lambda row: self._rows[row][0], usual_mark)

    def _split(self, line: str) -> list[str]:
        return _split(line, self._separator)

    def _first_data_row(self, numbered: list[tuple[int, str]]) -> int:
        """The first row with numbers where the body has them. Titles and headers lie above."""
        body = [self._split(line) for _, line in _body(numbered)]
        shape = Counter(tuple(map(is_number, row)) for row in body if any(map(is_number, row)))
        if not shape:
            raise FileError("The file holds no numbers.")
        numeric = [index for index, flag in enumerate(shape.most_common(1)[0][0]) if flag]
        for start, (_, line) in enumerate(numbered):
            row = self._split(line)
            cells = [row[index] if index < len(row) else "" for index in numeric]
            if any(cells) and all(_is_datum(cell) for cell in cells):
                return start
        raise FileError("The file holds no numbers.")

    def _name_columns(self, above: list[list[str]]) -> list[Column]:
        def fits(row: list[str]) -> bool:
            return len(row) >= self._width and not any(row[self._width :])

        headings = units = [""] * self._width
        if len(above) == 2 and all(map(fits, above)) and _is_unit_row(above[1]):
            headings, units = above
        elif above and fits(above[-1]):
            headings = above[-1]
        elif above and self._separator == _SPACES:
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


def _is_datum(cell: str) -> bool:
    """A number, or what stands where one is missing or mistyped."""
    return (
        not cell
        or is_number(cell)
        or bool(_MISSING.fullmatch(cell) or re.match(r"[-+.]?\d\S*$", cell))
    )


def _is_unit_row(row: list[str]) -> bool:
    known = re.compile(r"[(\[].*[)\]]|[kM]?N|[kMG]?Pa|[kp]si|lbf?|kips?|m?s|sec|[mµ]?m|in|-|%|")
    return any(row) and all(known.fullmatch(cell) for cell in row)


def _body(numbered: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Lines from the second half, where titles and headers have ended."""
    half = numbered[len(numbered) // 2 :]
    return half[:: len(half) // _SAMPLE + 1]


def _split(line: str, separator: str | None) -> list[str]:
    if separator == _SPACES:
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|[^ \t]+', line)]
    if '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=separator or "\0", skipinitialspace=True))
        except csv.Error as error:
            raise FileError(f"The line {shown(line)} cannot be split: {error}.") from None
    else:
        cells = line.split(separator) if separator else [line]
    return [cell.strip() for cell in cells]


def _find_separator(numbered: list[tuple[int, str]]) -> str | None:
    """The character between columns, a space for any run of blanks, or None for one column."""
    body = [line for _, line in _body(numbered)]

    def splits(separator: str) -> bool:
        return sum(len(_split(line, separator)) > 1 for line in body) * 2 > len(body)

    for separator in "\t;|":
        if splits(separator):
            return separator
    spaced = [cell for line in body for cell in _split(line, _SPACES)]
    if splits(_SPACES) and not any(cell.endswith(",") or cell.startswith(",") for cell in spaced):
        if all(is_number(cell) or _STAMP.fullmatch(cell) or "," not in cell for cell in spaced):
            if not splits(",") or all(cell.count(",") <= 1 and ":" not in cell for cell in spaced):
                return _SPACES
    return "," if splits(",") and _commas_separate(numbered) else None


def _commas_separate(numbered: list[tuple[int, str]]) -> bool:
    """Whether "12,5" is two columns, and not one with a decimal comma."""
    values = [(number, line.strip()) for number, line in numbered if re.match(r"\s*[-+−\d]", line)]
    if not values or not all(is_number(line) for _, line in _body(values)):
        return True
    if not all("," in line for _, line in values):
        return False
    heading = [line for number, line in numbered if number < values[0][0]][-1:]
    if heading:
        cells = _split(heading[0], ",")
        return len(cells) > 1 and not _is_unit_row(cells[1:])
    number, line = values[0]
    raise FileError(
        f"Line {number}: {shown(line)} could be one number with a decimal comma, or two columns. "
        "Add a header line that names the column or columns."
    )
