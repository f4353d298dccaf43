"""What the names of materials, laws and specimens stand for, as one user sees them."""

from fcg import resolve
from fcg.errors import printable, shown
from fcgweb.owned import stored_id
from materials.models import Fit, Material
from specimens.library import SpecimenLibrary


class MaterialLibrary(SpecimenLibrary):
    """The shared materials and stock specimens, and the user's own specimens and fits."""

    def material(self, name: str) -> resolve.NamedMaterial:
        current = Material.objects.current()
        material = current.filter(slug=printable(name, 100)).first()
        if material is None:
            slugs = list(current.values_list("slug", flat=True))
            raise LookupError(resolve.unknown("material", name, slugs))
        laws = {law.slug: law.document() for law in material.current_laws()}
        return resolve.NamedMaterial(material.document(), laws)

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
