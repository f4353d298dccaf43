"""Overloads at an angle. Equation numbers are those of Mohanty, Verma and Ray (2009)."""

import math

_TOUGHNESS_RATIO = 0.95  # K_Ic/K_IIc


def equivalent_factor(angle: float) -> float:
    """K_eq over the K that the same force gives in pure opening (Eqs. 27, 28 and 30)."""
    opening, shear = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return (opening + math.hypot(opening, 2 * _TOUGHNESS_RATIO * shear)) / 2


def mixity(angle: float) -> float:
    """K_II/(K_I + K_II)."""
    opening, shear = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return shear / (opening + shear)


def opening_share(angle: float) -> float:
    """K_I over K_eq."""
    return math.cos(math.radians(angle)) / equivalent_factor(angle)
