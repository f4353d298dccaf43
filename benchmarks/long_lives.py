"""How long lives of about 10^9 cycles take. Prints the table in docs/methods.md."""

import timeit
from functools import partial
from typing import Any

import numpy as np

import fcg
from docs.generated import table

UNITS = {"rate_unit": "m/cycle", "k_unit": "MPa*m^0.5"}
WILLENBORG = {"kind": "willenborg"}


def case(spectrum: dict[str, Any], interaction: dict[str, Any] | None = None) -> fcg.Case:
    return fcg.Case.parse(
        {
            "material": {
                "yield_strength": 350,
                "ultimate_strength": 480,
                "youngs_modulus": 72000,
                "poisson_ratio": 0.33,
            },
            "law": {"kind": "walker", "C": 1e-11, "m": 3.1, "gamma": 0.5, **UNITS},
            "specimen": {"kind": "middle_tension", "width": 100, "thickness": 3},
            "spectrum": {"unit": "MPa", **spectrum},
            "interaction": interaction or {"kind": "none"},
            "initial_crack": 1,
            "final_crack": 10,
        }
    )


def history(cycles: int) -> dict[str, Any]:
    """White noise, which has a cycle for every three values."""
    return {"history": np.random.default_rng(1).normal(9, 3, 3 * cycles).tolist()}


def cases() -> dict[str, fcg.Case]:
    block = {"blocks": [{"max": 8, "min": 0, "cycles": 10**9}]}
    repeated = {"overloads": [{"every": 10_007, "ratio": 1.5}]}
    return {
        "Constant amplitude": case(block),
        "The same with an overload every 10,007 cycles, Willenborg": case(
            block | repeated, WILLENBORG
        ),
        "A history of 1,000 cycles": case(history(1000)),
        "The same, Willenborg": case(history(1000), WILLENBORG),
        "The same with an overload every 10,007 cycles": case(history(1000) | repeated, WILLENBORG),
        "A history of 100,000 cycles, Willenborg": case(history(100_000), WILLENBORG),
    }


if __name__ == "__main__":
    rows = []
    for name, each in cases().items():
        life = fcg.predict(each).life_cycles
        seconds = min(timeit.repeat(partial(fcg.predict, each), number=1, repeat=3))
        rows.append((name, f"{life:.1e}", f"{seconds:.2g}"))
    print(table(("Loading", "Life (cycles)", "Seconds"), rows))
