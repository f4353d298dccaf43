"""Figures and tables as text, which a page and a report each lay out in their own way."""

from collections.abc import Sequence
from typing import NamedTuple

from fcgweb.plots import Plot


class Figure(NamedTuple):
    title: str
    value: str
    unit: str = ""
    note: str = ""
    lead: str = ""
    """Words before the value, such as “at least”."""


class Table(NamedTuple):
    title: str
    head: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""


class Shown(NamedTuple):
    figures: Sequence[Figure]
    plots: Sequence[Plot]
    tables: Sequence[Table] = ()
