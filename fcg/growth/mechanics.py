"""A case as the arrays and addresses that the compiled integrator reads."""

from typing import NamedTuple

import numpy as np

from fcg.case import Case
from fcg.compiled import Floats, Integers
from fcg.growth.table import tabulate
from fcg.interaction import Interaction
from fcg.loading.sequence import Sequence, Spike

NEVER = 2**62
"""A cycle count that no run reaches."""


class Mechanics(NamedTuple):
    edges: Floats
    cubics: Floats
    peaks: Floats
    valleys: Floats
    ends: Integers
    """The position in a pass at which each segment ends."""
    spikes: Floats
    """Rows of (peak, equivalent, underload). The repeated ones come first, highest first."""
    every: Integers
    """The period of each repeated overload."""
    law: int
    constants: Floats
    model: int
    fracture_k: float
    collapses: bool


def ordered(loads: Sequence) -> list[Spike]:
    """The overloads in the order of `Mechanics.spikes`."""
    return sorted(loads.spikes, key=lambda spike: (spike.stated.every is None, -spike.peak))


def assemble(case: Case, loads: Sequence, interaction: Interaction) -> Mechanics:
    edges, cubics = tabulate(
        case.specimen, case.material.flow_stress, case.initial_crack, case.longest_crack
    )
    spikes = ordered(loads)
    return Mechanics(
        edges=edges,
        cubics=cubics,
        peaks=loads.peaks,
        valleys=loads.valleys,
        ends=np.array([NEVER]) if loads.constant_amplitude else np.cumsum(loads.counts),
        spikes=np.array([(s.peak, s.equivalent, s.underload) for s in spikes]).reshape(-1, 3),
        every=np.array([s.stated.every for s in spikes if s.stated.every], dtype=np.int64),
        law=case.law.equation.address,
        constants=np.array(case.law.constants(case.material, case.specimen), dtype=np.float64),
        model=interaction.equation.address,
        fracture_k=float(case.fracture_k),
        collapses=case.stop_at_collapse,
    )
