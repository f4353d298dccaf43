"""Writing a generated page, or checking that it is current."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(
        "| " + " | ".join(str(cell).replace("|", "\\|") for cell in line) + " |" for line in lines
    )


def publish(name: str, parts: Iterable[str]) -> None:
    path, text = Path(__file__).with_name(name), "\n\n".join(filter(None, parts)) + "\n"
    if "--check" not in sys.argv:
        path.write_text(text, encoding="utf-8", newline="\n")
    elif path.read_text(encoding="utf-8") != text:
        sys.exit(f"{name} is out of date. Its first lines name the command that writes it.")
