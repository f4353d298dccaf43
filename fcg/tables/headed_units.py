"""The unit that a column's heading names, however it is spelt."""

import re
from typing import Literal

from fcg.tables.table import Column
from fcg.units import FORCE_UNITS, K_UNITS, STRESS_UNITS

Dimension = Literal["length", "load", "k", "rate", "compliance", "work"]

_LENGTHS = {"m": 1000.0, "cm": 10.0, "mm": 1.0, "um": 1e-3, "nm": 1e-6, "in": 25.4, "mil": 0.0254}
FORCES = {str(unit): size for unit, size in FORCE_UNITS.items()} | {"MN": 1e6}
_STRESSES = {str(unit): size for unit, size in STRESS_UNITS.items()}
_STRESSES |= {"Pa": 1e-6, "kPa": 1e-3, "GPa": 1e3, "psi": STRESS_UNITS["ksi"] / 1000}

SIZES: dict[Dimension, dict[str, float]] = {
    "length": _LENGTHS,
    "load": {**FORCES, **_STRESSES},  # In N or MPa.
    "k": {str(unit): size for unit, size in K_UNITS.items()},
    "rate": {f"{name}/cycle": size for name, size in _LENGTHS.items()},
    "compliance": {
        f"{length}/{force}": _LENGTHS[length] / FORCES[force]
        for length in ("m", "mm", "um", "in")
        for force in FORCES
    },
    "work": {"N*mm": 1.0, "J": 1000.0, "kN*mm": 1000.0, "lbf*in": 25.4 * FORCE_UNITS["lbf"]},
}
"""One of each unit in the package's own, by its usual spelling."""

_RESPELLINGS = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"[µμ]", "u"),
        (r"n\s*/\s*mm\s*\^?\(?(3/2|1[.,]5)\)?", "mpa mm^0.5"),
        (r"(?:√|sqrt|root)[\s_(]*([a-z]+)", r" \1 half"),
        (r"(?<=[a-z])\s*(?:\^|\*\*)?\s*[({]?(0[.,]5|1/2|½)", " half"),
        (r"/|(?<![a-z])per(?![a-z])", " per "),
        (r"[\W_]+", " "),
        (r"\bmpa(?=m)|\bksi(?=in)", r"\g<0> "),
        (r"\binch(es)?\b", "in"),
        (r"\bper (c|cyc|cycles?|zyklus|lastspiel)\b", "per cycle"),
        (r"\blbs?\b", "lbf"),
        (r"\bk n\b", "kn"),
        (r"\bkips\b", "kip"),
    )
]


def _words(text: str) -> str:
    text = text.lower()
    for pattern, plain in _RESPELLINGS:
        text = pattern.sub(plain, text)
    return " ".join(text.split())


_SPELLINGS = {
    dimension: {_words(unit): unit for unit in sorted(sizes, key=len, reverse=True)}
    for dimension, sizes in SIZES.items()
}
_SPELLINGS["rate"] |= {name: f"{name}/cycle" for name in _LENGTHS}


def named_unit(text: str, dimension: Dimension) -> str | None:
    """The usual spelling of the unit that is all of `text`."""
    return _SPELLINGS[dimension].get(_words(text))


def unit_at_end(text: str, dimension: Dimension) -> str | None:
    """The same for the unit that ends a name, as in dK_MPa_sqrt_m."""
    words = _words(text)
    return next((u for end, u in _SPELLINGS[dimension].items() if words.endswith(f" {end}")), None)


def headed_unit(column: Column, dimension: Dimension) -> str | None:
    if _SCALED.search(f"{column.heading} {column.unit}"):
        return None
    return named_unit(column.unit, dimension) or unit_at_end(column.heading, dimension)


def claims_unit(column: Column) -> bool:
    """Whether a heading seems to state a unit or a factor, known or not."""
    return column.unit not in ("", "-") or bool(_SCALED.search(column.heading))


_SCALED = re.compile(r"10\s*(\^|\*\*|[-−⁻³⁴⁵⁶])|\de[-+]?\d|[x×]\s*10", re.I)
