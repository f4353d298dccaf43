"""How long the strip-yield model takes. Prints the table in docs/overload-models.md."""

import time
from typing import Any

import numpy as np

import fcg
from benchmarks import ours
from docs.generated import table


def case(spectrum: dict[str, Any], interaction: dict[str, Any]) -> dict[str, Any]:
    return ours.case(
        law=ours.WALKER["law"] | {"C": 1e-11},
        specimen={"kind": "middle_tension", "width": 100, "thickness": 3},
        spectrum={"unit": "MPa", **spectrum},
        interaction=interaction,
        final_crack=10,
    )


def noise(cycles: int, stress: float) -> dict[str, Any]:
    return {"history": np.random.default_rng(1).normal(2 * stress, stress, 3 * cycles).tolist()}


def block(peak: float, ratio: float, overload: dict[str, float]) -> dict[str, Any]:
    return {"blocks": [{"max": peak, "min": ratio * peak, "cycles": 1000}], "overloads": [overload]}


SPECTRA = {
    "One overload of 2, R = 0.1": block(90, 0.1, {"at_crack": 3, "ratio": 2}),
    "One overload of 1.5, R = 0.5": block(120, 0.5, {"at_crack": 3, "ratio": 1.5}),
    "An overload of 1.5 every 10,000 cycles": block(90, 0.1, {"every": 10_000, "ratio": 1.5}),
    "A history of 1,000 cycles": noise(1000, 30),
    "The same at a tenth of the stress": noise(1000, 3),
    "A history of 100,000 cycles": noise(100_000, 30),
}

if __name__ == "__main__":
    cases = {name: case(spectrum, {"kind": "strip_yield"}) for name, spectrum in SPECTRA.items()}
    fcg.predict(next(iter(cases.values())))
    rows = []
    for name, each in cases.items():
        start = time.perf_counter()
        life = fcg.predict(each).life_cycles
        rows.append((name, f"{life:.1e}", f"{time.perf_counter() - start:.2g}"))
    print(table(("Loading", "Life (cycles)", "Seconds"), rows))
