"""A long text in pieces, so that it is never held as one Python object for each line or cell."""

import io
import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fcg.compiled import Floats
from fcg.tables.separators import SPACES
from fcg.tables.text import FileError

MOST_LINES = 50_000_000
_CHUNK, _LONGEST_LINE = 400_000, 200_000  # In characters.
_BLANK = ' \t,;|"\xa0'
_COMMENTS = ("#", "//", "%", "!")
_IRREGULAR = re.compile(rf"\n[{_BLANK}]*[\n#/%!]")
# Makes the decimal mark a point, and spoils any number that holds another mark.
_SWAPS = {".": (), ",": ((".", "?"), (",", ".")), None: ((".", "?"), (",", "?"))}

Line = tuple[int, str]


@dataclass(frozen=True)
class Chunk:
    text: str
    """Whole lines, with no line break at the end."""
    first: int
    count: int

    def filled(self) -> list[Line]:
        lines = enumerate(self.text.split("\n"), start=self.first)
        return [(number, line) for number, line in lines if line.strip(_BLANK)]

    def rows(self) -> list[Line]:
        if not any(start in self.text for start in _COMMENTS):
            return self.filled()
        return [(number, line) for number, line in self.filled() if not is_comment(line)]

    @cached_property
    def data(self) -> tuple[str, NDArray[np.int32]]:
        """The text without its empty lines and comments, and the number of each line left."""
        if not _IRREGULAR.search(f"\n{self.text}\n"):
            return self.text, np.arange(self.first, self.first + self.count, dtype=np.int32)
        rows = self.rows()
        return "\n".join([line for _, line in rows]), np.array([n for n, _ in rows], np.int32)

    def plain_numbers(
        self, separator: str | None, forms: tuple[str, ...], wanted: list[int], mark: str | None
    ) -> list[Floats] | None:
        """Columns by NumPy's parser, or None if any line needs a closer look.

        `mark` is the decimal mark. If it is not known, only whole numbers are read.
        """
        text, lines = self.data
        for old, new in _SWAPS[mark]:
            text = text if old == separator else text.replace(old, new)
        if not text or ('"' in text and separator == SPACES):
            return None
        kinds = [(f"c{n}", "f8" if n in wanted else "U1") for n in range(len(forms))]
        try:
            rows = np.loadtxt(
                io.StringIO(text),
                dtype=kinds,
                comments=None,
                delimiter=None if separator == SPACES else separator or "\x1f",
                quotechar='"',
                ndmin=1,
            )
        except ValueError:
            return None
        columns = [np.ascontiguousarray(rows[f"c{index}"]) for index in wanted]
        stamps = (rows[f"c{n}"] for n, form in enumerate(forms) if form == "stamp")
        sound = len(rows) == len(lines) and all(np.isfinite(each).all() for each in columns)
        return columns if sound and all(np.strings.isdigit(s).all() for s in stamps) else None


def is_comment(line: str) -> bool:
    """Spreadsheet errors such as #N/A are missing data, not comments."""
    text = line.lstrip()
    return text.startswith(_COMMENTS) and not re.match(r"#(N/A|NV|[A-Z/0]+[!?])", text)


def cut(text: str) -> list[Chunk]:
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MOST_LINES:
        raise FileError(f"The file has more than {MOST_LINES:,} lines.")
    chunks, start, line, size = [], 0, 1, len(text) - text.endswith("\n")
    while start < size:
        end = size if size - start <= _CHUNK else text.rfind("\n", start, start + _CHUNK)
        if end < size and end - start < _CHUNK - _LONGEST_LINE:
            line += text.count("\n", start, max(end + 1, start))
            raise FileError(f"Line {line} is longer than {_LONGEST_LINE:,} characters.")
        chunks.append(Chunk(text[start:end], line, text.count("\n", start, end) + 1))
        start, line = end + 1, line + chunks[-1].count
    return chunks
