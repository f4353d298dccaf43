"""Writing a generated page, or checking that it is current."""

import math
import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

_NUMBER = re.compile(r"[+-]?\d+(?:,\d{3})*(?:\.\d+)?")


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(
        "| " + " | ".join(str(cell).replace("|", "\\|") for cell in line) + " |" for line in lines
    )


def _same(stored: str, fresh: str) -> bool:
    """Equal but for the last digit of a number, which may differ between processors."""
    if _NUMBER.split(stored) != _NUMBER.split(fresh):
        return False
    for old, new in zip(_NUMBER.findall(stored), _NUMBER.findall(fresh), strict=True):
        a, b = (float(number.replace(",", "")) for number in (old, new))
        last_digit = 10.0 ** -len(old.partition(".")[2]) if "." in old else 0.0
        if not math.isclose(a, b, rel_tol=0.01, abs_tol=1.5 * last_digit):
            return False
    return True


def publish(name: str, parts: Iterable[str]) -> None:
    path, text = Path(__file__).with_name(name), "\n\n".join(filter(None, parts)) + "\n"
    if "--check" not in sys.argv:
        path.write_text(text, encoding="utf-8", newline="\n")
    elif not _same(path.read_text(encoding="utf-8"), text):
        sys.exit(f"{name} is out of date. Its first lines name the command that writes it.")
