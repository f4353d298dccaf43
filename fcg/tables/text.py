"""From a file's bytes to its text."""

import codecs
from collections.abc import Iterator
from contextlib import contextmanager

from fcg.errors import CaseError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SAMPLE = 4096


class FileError(ValueError):
    """A file that cannot be read. The message is a sentence for its owner."""


@contextmanager
def reported_as(field: str) -> Iterator[None]:
    """Make a FileError the problem of a document's field."""
    try:
        yield
    except FileError as error:
        raise CaseError({field: str(error)}) from None


def decode(data: bytes, *, code_pages: bool = True) -> str:
    """Decode UTF-8, UTF-16, UTF-32 or, if allowed, a legacy code page."""
    if data.startswith(_WORKBOOKS):
        raise FileError("This is an old workbook or an archive. Save a table as xlsx, CSV or text.")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:_SAMPLE]:
        even, odd = data[0:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
        encoding = "utf-16-le" if odd > even else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding or not code_pages:
            line = data.count(b"\n", 0, error.start) + 1
            raise FileError(
                f"Line {line} is not valid {(encoding or 'utf-8').upper()} text. "
                "Save the file as UTF-8."
            ) from None
        text = _from_code_page(data)
    if "\0" in text:
        raise FileError("This is not a text file.")
    return text.lstrip("\ufeff").rstrip("\x1a")


def _from_code_page(data: bytes) -> str:
    # Digits and separators are the same in every code page, so a wrong guess can only garble a
    # column's name. The Western page comes first, as detectors do badly on a single "µ" or "°".
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        from charset_normalizer import from_bytes

        if (best := from_bytes(data).best()) is None:
            raise FileError("This is not a text file.") from None
        return str(best)
