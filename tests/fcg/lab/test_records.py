import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fcg import CaseError
from fcg.lab.records import Columns, Record, read_records
from fcg.lab.reduction import incremental_polynomial, secant

TWO = [([0, 100, 250, 300], [5, 6, 7.5, 8.25]), ([0, 120, 260], [5, 6, 7.5])]


def read(text, **columns):
    return [(r.cycles.tolist(), r.crack.tolist()) for r in read_records(text, Columns(**columns))]


@pytest.mark.parametrize(
    "text",
    [
        "a_mm,N_01,N_02\n5,0,0\n6,100,120\n7.5,250,260\n8.25,300,\n",
        "N1,a1,N2,a2\n0,5,0,5\n100,6,120,6\n250,7.5,260,7.5\n300,8.25,,\n",
        "specimen,cycles,crack\nA,0,5\nB,0,5\nA,100,6\nB,120,6\nA,250,7.5\nB,260,7.5\nA,300,8.25\n",
        "Test;Cycle;Length, "
        "cm\n1;0;0,5\n;100;0,6\n;250;0,75\n;300;0,825\n2;0;0,5\n;120;0,6\n;260;0,75\n",
    ],
    ids=["wide", "pairs", "long", "long with merged cells"],
)
def test_layouts(text):
    assert read(text) == [(n, pytest.approx(a)) for n, a in TWO]


def test_a_specimen_that_ends_early_keeps_its_column():
    rows = "".join(f"{5 + n},{100 * n},{90 * n if n < 3 else ''}\n" for n in range(10))
    assert [len(cycles) for cycles, _ in read(f"a,N1,N2\n{rows}")] == [10, 3]


@given(
    st.sampled_from([(",", "."), (";", ","), ("\t", ","), ("\t", "."), ("  ", ".")]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\n\n"]),
    st.sampled_from([[], ["# rig 7"], ["Prüfung 12", "Operator: none"]]),
    st.booleans(),
    st.booleans(),
)
def test_any_ordinary_way_of_saving(marks, encoding, newline, above, unit_row, extra):
    header = [["Cycles", "Crack"], ["-", "mm"]] if unit_row else [["Cycles", "Crack(mm)"]]
    rows = [[str(n), str(a).replace(".", marks[1])] for n, a in zip(*TWO[0], strict=True)]
    tails = ["Force", "kN"][: len(header)] + ["12"] * len(rows)
    lines = [
        marks[0].join(row + [tail] * extra) for row, tail in zip(header + rows, tails, strict=True)
    ]
    assert read(newline.join(above + lines).encode(encoding)) == TWO[:1]


def test_columns_can_be_given():
    text = "0\t1\n0.5\t2\n2\t4\n"
    assert read(text, cycles=[1], crack=[2], crack_unit="cm", cycles_scale=1000) == [
        ([0, 500, 2000], [10, 20, 40])
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x,y\n0,5\n1,6\n2,7\n", "which columns hold the cycles"),
        ("N (kcycles),a\n0,5\n1,6\n2,7\n", "not to be in single cycles"),
        ("N\ta\n1.000\t5\n2.500\t6\n4.000\t7\n", "could be in thousands"),
        ("N,crack 2a\n0,5\n1,6\n2,7\n", "tip to tip"),
        ("N,a (kN)\n0,5\n1,6\n2,7\n", "not a length"),
        ("N,a\n0,5\n9,6\n0,5\n9,6\n", "Line 4: the cycles"),
        ("a,N1,N2\n5,0,0\n6,,7\n7,9,9\n8,12,12\n", "Line 3 has no value"),
        ("N,a\n0,5\n1,6\n", "fewer than 3"),
    ],
)
def test_refused(text, words):
    with pytest.raises(CaseError, match=words):
        read(text)


def test_both_reductions_are_exact_on_a_parabola():
    cycles = np.array([0.0, 900, 2000, 2500, 4100, 5000, 6200, 7000, 9000])
    record = Record("1", cycles, 5 + 1e-4 * cycles + 2e-8 * cycles**2, [])
    crack, rate = incremental_polynomial(record)
    assert crack == pytest.approx(record.crack[3:-3])
    assert rate == pytest.approx(1e-4 + 4e-8 * cycles[3:-3])
    assert secant(record)[1] == pytest.approx(1e-4 + 2e-8 * (cycles[1:] + cycles[:-1]))
