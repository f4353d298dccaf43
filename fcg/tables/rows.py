"""A list in a document, such as blocks, from a table with a column for each field."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pydantic_core import core_schema

from fcg.tables.columns import choices
from fcg.tables.headed_units import SIZES, claims_unit, headed_unit
from fcg.tables.table import Column, Table
from fcg.tables.text import FileError, reported_as

Headings = Mapping[str, str]
"""For each field, a pattern that its column's name matches."""

MOST_ROWS = 100_000


def headed_columns(table: Table, headings: Headings) -> list[Column] | None:
    """One column for each field, if the headings name them all."""
    found = [
        [c for c in table.columns if re.fullmatch(rf"(?:{pattern})([\W_].*)?", c.name, re.I)]
        for pattern in headings.values()
    ]
    return [each[0] for each in found] if all(len(each) == 1 for each in found) else None


def read_rows(table: Table, headings: Headings) -> list[dict[str, float]]:
    """By the headings, or in the order of the fields if the table has none."""
    columns, numeric = headed_columns(table, headings), table.numeric_columns()
    if columns is None and len(numeric) == len(headings) and not any(c.heading for c in numeric):
        columns = numeric
    if columns is None:
        raise FileError(
            f"The table needs the columns {', '.join(headings)}, under those headings or in that "
            f"order with none. It has {choices(table.columns)}."
        )
    if len(table) > MOST_ROWS:
        raise FileError(f"The table may have at most {MOST_ROWS:,} rows.")
    values = (each.tolist() for each in table.numbers(columns))
    return [dict(zip(headings, row, strict=True)) for row in zip(*values, strict=True)]


@dataclass(frozen=True, eq=False)
class Tabular:
    """Marks a list of rows that may also be given as the text of a table."""

    headings: Headings
    lengths: tuple[str, ...] = ()
    """The fields that are in mm, unless their heading names another unit."""

    def rows(self, table: Table) -> list[dict[str, float]]:
        rows = read_rows(table, self.headings)
        for name, column in zip(
            self.headings, headed_columns(table, self.headings) or (), strict=False
        ):
            if name not in self.lengths:
                continue
            unit = headed_unit(column, "length")
            if unit is None and claims_unit(column):
                raise FileError(
                    f"The column {column.label} must be a length, in mm or a unit that it names."
                )
            for row in rows:
                row[name] *= SIZES["length"][unit or "mm"]
        return rows

    def _read(self, value: object) -> object:
        with reported_as("case"):
            return self.rows(Table(value)) if isinstance(value, str) else value

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_before_validator_function(self._read, handler(source))

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        return {"anyOf": [handler(schema), {"type": "string"}], "x-columns": list(self.headings)}
