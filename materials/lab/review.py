"""Proposing a fit, and publishing or rejecting it."""

import numpy as np
from django.db import transaction

import fcg.material
from fcg import CaseError
from fcg.geometries.infinite_plate import InfinitePlate
from fcg.lab.growth_test import GrowthTest
from fcg.schema import Document, Text
from materials.models import Calibration, Fit, FitStatus, Law, Material, definition_of

_SLACK = 0.01


class Proposal(Document):
    note: Text = ""
    """For the reviewer: where the tests come from, and what they cover."""


def _move(fit: Fit, old: tuple[FitStatus, ...], new: FitStatus, **values: object) -> None:
    moved = Fit.objects.filter(pk=fit.pk, status__in=old).update(status=new, **values)
    fit.refresh_from_db(fields=["status", *values])
    if not moved:
        raise CaseError({"case": f"This fit is {fit.status}, so it cannot become {new}."})


def propose(fit: Fit, document: object) -> None:
    note = Proposal.parse(document).note
    _move(fit, (FitStatus.PRIVATE, FitStatus.REJECTED), FitStatus.PROPOSED, proposal=note)


def withdraw(fit: Fit) -> None:
    _move(fit, (FitStatus.PROPOSED, FitStatus.REJECTED), FitStatus.PRIVATE)


def reject(fit: Fit, note: str) -> None:
    _move(fit, (FitStatus.PROPOSED,), FitStatus.REJECTED, review=note)


def mismatch(fit: Fit, material: Material) -> str:
    """Why the fit would give other rates in this material than it did in its tests."""
    test = GrowthTest.parse(fit.result["tests"][0])
    target, specimen = (
        fcg.material.Material.parse(material.document()),
        test.specimen or InfinitePlate(),
    )
    values: list[list[float]]
    if fit.kind == "calibration":
        values = [
            [each.yield_strength, each.youngs_modulus or 0] for each in (test.material, target)
        ]
    elif problems := list(fit.parsed.conflicts(target, specimen)):
        return problems[0][1]
    else:
        values = [fit.parsed.constants(each, specimen) for each in (test.material, target)]
    if np.allclose(values[0], values[1], rtol=_SLACK, atol=1e-12):
        return ""
    return (
        f"This fit depends on the material's properties, and those of {material} differ from the "
        "tests'. Ask for a fit with that material."
    )


@transaction.atomic
def publish(
    fit: Fit, material: Material, *, slug: str, source: str, default: bool, note: str
) -> None:
    """A calibration replaces the material's own, which stays in its history."""
    _move(fit, (FitStatus.PROPOSED,), FitStatus.PUBLISHED, review=note, material=material)
    row: Calibration | Law
    if fit.kind == "calibration":
        row = getattr(material, "calibration", None) or Calibration(material=material)
        row.name, row.definition, row.retired = fit.name, fit.definition | {"source": source}, False
    else:
        law = fit.parsed
        others = list(material.laws.all())
        row = Law(material=material, slug=slug, name=fit.name, basis=law.basis or "", source=source)
        row.definition = definition_of(law)
        row.position = 0 if default else max([100, *(other.position for other in others)])
        for other in others if default and others and others[0].position == 0 else ():
            other.position += 1
            other.save()
    row._change_reason = f"Published from {fit.slug}"  # type: ignore[union-attr]
    row.save()
