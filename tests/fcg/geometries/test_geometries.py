import math

import numpy as np
import pytest

from fcg.geometries import GEOMETRIES
from fcg.growth import table
from tests.support.cases import COMPACT, EDGE, PANEL, PLATE, RING


def make(definition, **changes):
    return GEOMETRIES[definition["kind"]].parse({**definition, **changes})


def force_factor(specimen, depth):
    """f in K = P f/(B √W)."""
    return float(specimen.factor(np.array(depth * specimen.span))) * math.sqrt(math.pi * depth)


def test_compact_tension_at_half_width():
    assert force_factor(make(COMPACT), 0.5) == pytest.approx(9.66, abs=0.005)  # ASTM E399's table


@pytest.mark.parametrize(("depth", "isida"), [(0.2, 1.0246), (0.5, 1.1867), (0.7, 1.4882)])
def test_middle_tension_against_isidas_series(depth, isida):
    assert make(PANEL).factor(np.array(50 * depth)) == pytest.approx(isida, rel=0.004)


def test_the_two_edge_solutions_agree():
    cracks = np.linspace(0.001, 24, 30)
    tada, polynomial = make(EDGE), make(EDGE, solution="brown_srawley")
    assert tada.factor(cracks)[0] == pytest.approx(1.1215, rel=1e-3)
    assert tada.factor(cracks) == pytest.approx(polynomial.factor(cracks), rel=0.015)


@pytest.mark.parametrize(
    ("inner", "expected"), [(6, 12.449), (9, 14.465), (12, 17.148), (15, 20.893), (18, 26.482)]
)
def test_ciet_at_each_ratio_of_baos_table(inner, expected):
    assert force_factor(make(RING, inner_diameter=inner), 0.5) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("inner", [7.5, 10.5, 13.5, 16.5])
def test_ciet_between_ratios_against_the_arc_specimen_of_e399(inner):
    x, arm = 0.5, inner / (30 - inner)
    shape = math.sqrt(x) / (1 - x) ** 1.5 * (3.74 - 6.30 * x + 6.32 * x**2 - 2.43 * x**3)
    arc = (3 * arm + 1.9 + 1.1 * x) * (1 + 0.25 * (1 - x) ** 2 * (1 - inner / 30)) * shape
    assert force_factor(make(RING, inner_diameter=inner), x) == pytest.approx(arc, rel=0.01)


@pytest.mark.parametrize(("definition", "line"), [(EDGE, 20), (COMPACT, 0), (RING, -6)])
def test_limit_load_balances_a_fully_plastic_ligament(definition, line):
    """Tension from the tip to a hinge and compression beyond have no moment about the load."""
    specimen = make(definition)
    width, crack = specimen.span, specimen.span / 2
    hinge = line + math.sqrt(((crack - line) ** 2 + (width - line) ** 2) / 2)
    force = (hinge - crack) - (width - hinge)
    assert specimen.limit_ratio(np.array(crack)) == pytest.approx(1.072 * force / width)


@pytest.mark.parametrize("definition", [PLATE, PANEL, EDGE, COMPACT, RING])
def test_the_integrators_table_matches_the_solution(definition):
    specimen = make(definition)
    low, high = max(specimen.crack_range[0], 1e-3), specimen.crack_range[1]
    edges, cubics = table.tabulate(specimen, 400, low, high)
    for crack in np.geomspace(low, high, 200):
        cell = table.find_cell(edges, 0, crack)
        tabled = table.look_up(edges, cubics, table.UNIT_K, cell, crack)
        assert tabled == pytest.approx(float(specimen.unit_k(crack)), rel=1e-8)
