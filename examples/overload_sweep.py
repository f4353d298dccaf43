"""Delay against overload ratio, from Python and without the web application."""

import fcg

for ratio in (1.25, 1.5, 1.75, 2.0):
    result = fcg.predict(
        {
            "material": "2024-t3",
            "specimen": {"kind": "middle_tension", "width": 100, "thickness": 3},
            "spectrum": {
                "unit": "MPa",
                "blocks": [{"max": 100, "min": 10, "cycles": 1000}],
                "overloads": [{"at_crack": 8, "ratio": ratio}],
            },
            "interaction": {"kind": "willenborg"},
            "initial_crack": 5,
            "final_crack": 20,
        }
    )
    print(f"An overload of {ratio} delays the crack by {result.delay_cycles:,} cycles")
