"""What the names in a case stand for, as one user sees them."""

from django.contrib.auth.models import User
from django.db.models import Q

from fcg import resolve
from fcg.errors import printable, shown
from fcgweb.owned import stored_id
from materials.models import Material
from predictions.models import Spectrum
from specimens.models import Specimen


class UserLibrary(resolve.Library):
    """The shared materials and stock specimens, and the user's own specimens and spectra."""

    def __init__(self, user: User | None) -> None:
        self._user = user

    def material(self, name: str) -> resolve.NamedMaterial:
        current = Material.objects.current()
        material = current.filter(slug=printable(name, 100)).first()
        if material is None:
            slugs = list(current.values_list("slug", flat=True))
            raise LookupError(resolve.unknown("material", name, slugs))
        laws = {law.slug: law.document() for law in material.current_laws()}
        return resolve.NamedMaterial(material.document(), laws)

    def specimen(self, name: str) -> resolve.Data:
        visible = Specimen.objects.visible_to(self._user)
        specimen = visible.filter(Q(slug=printable(name, 100)) | Q(pk=stored_id(name))).first()
        if specimen is None:
            raise LookupError(
                resolve.unknown("specimen", name, [s.reference for s in visible[:40]])
            )
        return dict(specimen.definition)

    def spectrum(self, name: str) -> resolve.Data:
        spectrum = Spectrum.objects.filter(owner=self._user, pk=stored_id(name)).first()
        if spectrum is None:
            raise LookupError(f"You have no stored spectrum with the id {shown(name)}.")
        return dict(spectrum.definition)
