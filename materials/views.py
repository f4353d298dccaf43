from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from fcgweb import describe
from materials.models import LAW_LABELS, PROPERTIES, Material


def index(request: HttpRequest) -> HttpResponse:
    return render(request, "materials/index.html", {"materials": Material.objects.current()})


def detail(request: HttpRequest, slug: str) -> HttpResponse:
    material = get_object_or_404(Material.objects.current(), slug=slug)
    properties = [
        (
            Material._meta.get_field(name).verbose_name,  # type: ignore[union-attr]
            getattr(material, name),
            getattr(material, f"{name}_source"),
        )
        for name in PROPERTIES
    ]
    laws = [
        (law, type(law.parsed).__doc__, describe.rows(law.parsed, without=LAW_LABELS))
        for law in material.current_laws()
    ]
    context = {"material": material, "properties": properties, "laws": laws}
    if calibration := material.current_calibration():
        facts = describe.rows(calibration.parsed, without=["source"])
        context |= {"calibration": calibration.parsed, "calibration_facts": facts}
    return render(request, "materials/detail.html", context)
