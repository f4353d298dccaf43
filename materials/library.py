"""What the names of materials, laws and specimens stand for, as one user sees them."""

from django.contrib.auth.models import User
from django.db.models import Q

from fcg import resolve
from fcg.errors import printable, shown
from fcgweb.owned import stored_id
from materials.models import Fit, Material
from specimens.models import Specimen


class MaterialLibrary(resolve.Library):
    """The shared materials and stock specimens, and the user's own specimens and fits."""

    def __init__(self, user: User | None) -> None:
        self.user = user

    def material(self, name: str) -> resolve.NamedMaterial:
        current = Material.objects.current()
        material = current.filter(slug=printable(name, 100)).first()
        if material is None:
            slugs = list(current.values_list("slug", flat=True))
            raise LookupError(resolve.unknown("material", name, slugs))
        laws = {law.slug: law.document() for law in material.current_laws()}
        return resolve.NamedMaterial(material.document(), laws)

    def specimen(self, name: str) -> resolve.Data:
        visible = Specimen.objects.visible_to(self.user)
        specimen = visible.filter(Q(slug=printable(name, 100)) | Q(pk=stored_id(name))).first()
        if specimen is None:
            raise LookupError(
                resolve.unknown("specimen", name, [s.reference for s in visible[:40]])
            )
        return dict(specimen.definition)

    def fitted(self, name: str, what: str, material: str | None) -> resolve.Data | None:
        if not name.startswith("fit-"):
            return None
        own = Fit.objects.filter(owner=self.user, kind=what).brief().select_related("material")
        fit = own.filter(pk=stored_id(name.removeprefix("fit-"))).first()
        if fit is None:
            raise LookupError(f"You have no fitted {what} {shown(name)}.")
        if material and fit.material and fit.material.slug != material:
            raise LookupError(f"The {what} {shown(name)} was fitted to tests on {fit.material}.")
        return fit.document()
