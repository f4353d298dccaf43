"""Reading JSON documents strictly."""

import json
from typing import Any

from fcg.errors import shown
from fcg.tables.text import FileError, decode


def read_json(data: bytes) -> Any:
    """Parse JSON in any Unicode encoding. NaN gets through, so that its field can be named."""
    text = decode(data, code_pages=False)
    try:
        return json.loads(text, object_pairs_hook=_unique, parse_int=_integer)
    except json.JSONDecodeError as error:
        raise FileError(
            f"This is not valid JSON: {error.msg} (line {error.lineno}, column {error.colno})."
        ) from None
    except RecursionError:
        raise FileError("The JSON is nested too deeply.") from None


def _integer(digits: str) -> float:
    return int(digits) if len(digits) < 100 else float(digits)


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, value in pairs:
        if name in fields:
            raise FileError(f"The field {shown(name)} is given twice.")
        fields[name] = value
    return fields
