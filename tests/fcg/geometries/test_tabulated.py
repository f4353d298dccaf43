import math

import pytest

import fcg
from tests.support.cases import WILLENBORG, blocks, codes, panel, paris_life, plate
from tests.support.stepping import step_through


def table(*rows, **changes):
    points = [{"crack": crack, "factor": factor} for crack, factor in rows]
    return {"kind": "tabulated", "points": points, **changes}


FLAT = table((1, 1.25), (10, 1.25))


def test_a_constant_factor_scales_the_stress():
    assert fcg.predict(plate(specimen=FLAT)).life_cycles == pytest.approx(paris_life(125), rel=1e-4)


def test_a_table_of_the_secant_is_a_centre_crack():
    secant = table(*((a, math.cos(math.pi * a / 100) ** -0.5) for a in range(2, 26, 2)), area=300)
    case = panel({"at_crack": 8, "ratio": 1.8}, interaction=WILLENBORG)
    forces = blocks((30, 3), unit="kN", overloads=case["spectrum"]["overloads"])
    life = fcg.predict(case | {"specimen": secant, "spectrum": forces}).life_cycles
    assert life == pytest.approx(step_through(case)[0], rel=5e-4)


def test_a_run_stops_at_the_end_of_the_table():
    result = fcg.predict(plate(specimen=FLAT, final_crack=None))
    assert (result.stop_reason, result.final_crack) == ("geometry_limit", 10)
    assert "limit_load_not_known" in codes(result)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"specimen": table((1, 1), (12, 1), (5, 1))}, "row 3 has 5 mm after 12 mm"),
        ({"specimen": table((1, 1), (1, 2), (12, 1))}, "must rise"),
        ({"specimen": FLAT, "initial_crack": 0.5}, "0.5 mm"),
        ({"specimen": FLAT, "final_crack": 11}, "beyond the table, which ends at 10 mm"),
        ({"specimen": {**FLAT, "width": 9}}, "above the table's longest crack"),
        ({"specimen": FLAT, "spectrum": blocks((1, 0), unit="kN")}, "force"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(changes, cause):
    with pytest.raises(fcg.CaseError, match=cause):
        fcg.predict(plate(**changes))
