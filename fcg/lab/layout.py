"""Matching a table's columns to the roles of one kind of record, and finding their units."""

import re
from dataclasses import dataclass

from fcg.errors import CaseError, shown
from fcg.lab.columns import ROLES, Columns, RecordKind, Role, role_of
from fcg.tables import headed_units
from fcg.tables.columns import choices, find_column
from fcg.tables.table import Column, Table
from fcg.units import symbol

_LOADS = ("load", "load_max", "load_min", "load_range")
_OPENINGS = ("cmod", "cmod_max", "cmod_min", "cmod_range")
_BESIDE_GROWTH = ("specimen", *_LOADS, *_OPENINGS, "compliance", "plastic_opening", "plastic_area")
# (The record, the roles that make it, the roles that may add to it), the most direct first.
_RECORDS: list[tuple[RecordKind, tuple[str, ...], tuple[str, ...]]] = [
    ("crack", ("cycles", "crack"), _BESIDE_GROWTH),
    ("compliance", ("cycles", "compliance"), _BESIDE_GROWTH),
    *(("cmod", ("cycles", opening), _BESIDE_GROWTH) for opening in _OPENINGS),
    ("rates", ("delta_k", "rate"), ("specimen", "stress_ratio")),
]
_THOUSANDS = re.compile(
    r"\bk(ilo)?[- ]?cycle|10\^?[3-6³⁴⁵⁶]|1000|1e[3-6]|thousand|million|^k$", re.I
)
_TIP_TO_TIP = re.compile(r"\b2\s?[ac](\b|_)|tip.to.tip", re.I)


@dataclass(frozen=True)
class Source:
    """A column, and what turns its values into the package's units. Loads come to N or MPa."""

    column: Column
    unit: str
    size: float


@dataclass(frozen=True)
class Layout:
    kind: RecordKind
    sources: dict[str, list[Source]]
    passed_over: list[Column]
    """Columns headed like one that is read, but in no known unit."""


def find_layout(table: Table, given: Columns, load_unit: str | None) -> Layout:
    named = {
        role: [find_column(table, each, f"columns.{role}") for each in getattr(given, role)]
        for role in (*ROLES, "ignore")
        if getattr(given, role)
    }
    taken = {column for columns in named.values() for column in columns}
    named.pop("ignore", None)
    found = dict(named)
    numeric = set(table.numeric_columns())
    for column in table.columns:
        role = role_of(column.heading)
        if (
            column not in taken
            and role not in ("", *named)
            and (column in numeric or role == "specimen")
        ):
            found.setdefault(role, []).append(column)

    possible = [record for record in _RECORDS if found.keys() >= set(record[1])]
    fitting = [record for record in possible if named.keys() <= {*record[1], *record[2]}]
    if not fitting:
        raise CaseError(_unmatched(table, found, possible and named))
    kind, needed, optional = next((r for r in fitting if named.keys() >= set(r[1])), fitting[0])

    defaults = {"crack_unit": "mm", "load_unit": load_unit}
    layout = Layout(kind, {}, [])
    for role in dict.fromkeys((*needed, *optional)):
        columns = found.get(role, [])
        units = [stated_unit(column, ROLES[role], given) for column in columns]
        if role not in named and any(units):
            layout.passed_over.extend(c for c, u in zip(columns, units, strict=True) if not u)
            columns = [column for column, unit in zip(columns, units, strict=True) if unit]
        essential = role in (*needed, *named) or (kind == "cmod" and role in (*_LOADS, *_OPENINGS))
        try:
            sources = [_source(column, role, given, defaults) for column in columns]
        except CaseError:
            if essential:
                raise
            layout.passed_over.extend(columns)
        else:
            layout.sources.update({role: sources} if sources else {})
    return layout


def _unmatched(table: Table, found: dict[str, list[Column]], clashing: object) -> dict[str, str]:
    if clashing:
        return {"columns": "Choose the columns of one record: either cycles, or ΔK and da/dN."}
    role = "crack" if "cycles" in found else "cycles"
    if found.keys() & {"rate", "delta_k"} and not found.keys() & {"cycles", "crack"}:
        role = "delta_k" if "rate" in found else "rate"
    wanted = {"crack": "crack (or the compliance, or the CMOD)", "delta_k": "ΔK"}.get(role, role)
    return {f"columns.{role}": f"Say which columns hold the {wanted}: {choices(table.columns)}."}


def given_unit(role: Role, given: Columns) -> str | None:
    if role.dimension is None or not (text := getattr(given, role.unit_field)):
        return None
    if unit := headed_units.named_unit(text, role.dimension):
        return unit
    known = ", ".join(map(symbol, headed_units.SIZES[role.dimension]))
    raise CaseError({f"columns.{role.unit_field}": f"The unit {shown(text)} is none of {known}."})


def stated_unit(column: Column, role: Role, given: Columns) -> str | None:
    if role.dimension is None:
        return None
    return given_unit(role, given) or headed_units.headed_unit(column, role.dimension)


def _source(column: Column, name: str, given: Columns, defaults: dict[str, str | None]) -> Source:
    role = ROLES[name]
    if name == "cycles":
        if given.cycles_scale is None and any(
            map(_THOUSANDS.search, (column.heading, column.unit))
        ):
            message = f"The column {column.label} seems not to be in single cycles. Give its scale."
            raise CaseError({"columns.cycles_scale": message})
        return Source(column, "", given.cycles_scale or 1.0)
    if role.dimension is None:
        return Source(column, "", 1.0)
    if name == "crack" and given.tip_to_tip is None and _TIP_TO_TIP.search(column.heading):
        message = f"The column {column.label} seems to run from tip to tip. Say whether it does."
        raise CaseError({"columns.tip_to_tip": message})
    unit = stated_unit(column, role, given)
    if unit is None and not headed_units.claims_unit(column):
        unit = defaults.get(role.unit_field)
    if unit is None:
        heading = f"The unit {shown(column.unit)}" if column.unit else "The unit"
        message = f"{heading} of the column {column.label} is not known as one of {role.label}."
        raise CaseError({f"columns.{role.unit_field}": f"{message} Give its unit."})
    halved = name == "crack" and given.tip_to_tip
    return Source(column, unit, headed_units.SIZES[role.dimension][unit] / (2 if halved else 1))
