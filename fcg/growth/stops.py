"""The crack lengths at which a load fails the part."""

from fcg.case import Case
from fcg.result import StopReason
from fcg.roots import first_root


def failure(
    case: Case, stress: float, shortest: float, longest: float
) -> tuple[float, StopReason] | None:
    """The shortest crack between two lengths that fails under `stress`, and how it fails."""
    specimen, flow_stress = case.specimen, case.material.flow_stress
    found: list[tuple[float, StopReason]] = []
    crack = first_root(lambda a: stress * specimen.unit_k(a) - case.fracture_k, shortest, longest)
    if crack is not None:
        found.append((crack, "fracture"))
    if case.stop_at_collapse:
        crack = first_root(
            lambda a: stress - flow_stress * specimen.limit_ratio(a), shortest, longest
        )
        if crack is not None:
            found.append((crack, "collapse"))
    return min(found, key=lambda each: each[0], default=None)
