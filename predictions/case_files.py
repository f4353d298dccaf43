"""Reading a case from the command line, where a spectrum may name a file."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fcg import CaseError
from fcg.errors import shown
from fcg.tables.documents import read_json
from fcg.tables.history import with_history
from fcg.tables.table import MOST_BYTES
from fcg.tables.text import FileError


def read_document(source: str) -> Any:
    """The JSON in a file, or on standard input for "-"."""
    try:
        return read_json(sys.stdin.buffer.read() if source == "-" else _bytes(Path(source)))
    except FileError as error:
        raise CaseError({"case": str(error)}) from None


def read_case(source: str) -> Any:
    """A case document, with its history read in."""
    document = read_document(source)
    spectrum = document.get("spectrum") if isinstance(document, Mapping) else None
    if not isinstance(spectrum, Mapping) or "file" not in spectrum:
        return document
    try:
        return {
            **document,
            "spectrum": with_history(spectrum, read_beside(source, spectrum["file"])),
        }
    except CaseError as error:
        raise error.under("spectrum") from None


def read_beside(source: str, file: object) -> bytes:
    """The file that a document names. A relative path is beside the document."""
    try:
        if not isinstance(file, str):
            raise FileError(f"File must be a path, not {shown(file)}.")
        return _bytes(Path(source).parent / Path(file).expanduser())
    except FileError as error:
        raise CaseError({"file": str(error)}) from None


def _bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise FileError(f"Cannot read {path}: {getattr(error, 'strerror', error)}.") from None
