"""Numbers as engineers read them."""

from django import template

from fcg.units import symbol

register = template.Library()

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_UNKNOWN = "–"


@register.filter
def significant(value: float | None, digits: int = 4) -> str:
    if value is None:
        return _UNKNOWN
    if value == 0 or 1e-3 <= abs(value) < 1e9:
        rounded = float(f"{value:.{digits}g}")
        return f"{rounded:,.12g}".replace("-", "−")
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    power = str(int(exponent)).translate(_SUPERSCRIPT)
    return f"{float(mantissa):g} × 10{power}".replace("-", "−")


@register.filter
def whole(value: float | None) -> str:
    return _UNKNOWN if value is None else f"{round(value):,}".replace("-", "−")


@register.filter
def percent(share: float) -> str:
    return f"{significant(max(100 * share, 0.001), 2)}%"


@register.filter
def words(name: str) -> str:
    return name.replace("_", " ")


register.filter("symbol", symbol)
