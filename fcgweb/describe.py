"""Parts of a case as rows of text, for pages."""

from collections.abc import Collection

from fcg import units
from fcg.schema import Document
from fcgweb.schema_forms import inputs
from fcgweb.templatetags.figures import significant, whole


def rows(part: Document, without: Collection[str] = ()) -> list[tuple[str, str]]:
    """(label, value with its unit) for each field that has a value."""
    described = []
    for each in inputs(type(part)):
        name, _, end = each.name.partition(".")
        value = getattr(part, name)
        if name in without or end == "1" or value is None or value == "":
            continue
        if isinstance(value, bool):
            text = "yes" if value else "no"
        elif isinstance(value, str):
            text = units.symbol(value)
        elif each.columns:
            listed = (", ".join(significant(cell, 4) for _, cell in row) for row in value)
            text = (
                "; ".join(f"({row})" for row in listed) if len(value) <= 4 else f"{len(value)} rows"
            )
        elif end:
            text = " to ".join(dict.fromkeys(significant(bound, 6) for bound in value))
        else:
            text = (
                whole(value) if isinstance(value, int) and value < 10**12 else significant(value, 6)
            )
        described.append((each.label.removesuffix(", from"), f"{text} {each.unit}".strip()))
    return described
