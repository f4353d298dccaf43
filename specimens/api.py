from typing import Any

import django_filters
from django.db.models import QuerySet
from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema_field
from rest_framework import exceptions, permissions, routers, serializers, viewsets

from fcg.geometries import GEOMETRIES
from fcgweb.api.documents import DocumentField, StrictSerializer
from fcgweb.owned import signed_in
from specimens.definitions import checked
from specimens.models import Specimen


@extend_schema_field(
    PolymorphicProxySerializer("Geometry", list(GEOMETRIES.values()), resource_type_field_name=None)  # type: ignore[arg-type]
)
class GeometryField(DocumentField):
    pass


class SpecimenSerializer(StrictSerializer):
    url = serializers.HyperlinkedIdentityField("api-specimen-detail")
    definition = GeometryField()

    class Meta:
        model = Specimen
        fields = ["id", "url", "slug", "name", "source", "definition", "format_version", "updated"]
        read_only_fields = ["slug"]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "definition" in attrs:
            attrs["definition"] = checked(attrs["definition"], "definition")
        return attrs


class SpecimenFilter(django_filters.FilterSet):
    kind = django_filters.ChoiceFilter("definition__kind", choices=[(k, k) for k in GEOMETRIES])
    stock = django_filters.BooleanFilter("owner", lookup_expr="isnull")
    slug = django_filters.CharFilter()


class SpecimenViewSet(viewsets.ModelViewSet[Specimen]):
    """The stock specimens and your own. A case names one by its `slug` or `id`."""

    queryset = Specimen.objects.none()
    serializer_class = SpecimenSerializer
    filterset_class = SpecimenFilter
    search_fields = ["name"]

    def get_queryset(self) -> QuerySet[Specimen]:
        return Specimen.objects.visible_to(signed_in(self.request))

    def check_object_permissions(self, request: Any, obj: Specimen) -> None:
        if obj.owner_id is None and request.method not in permissions.SAFE_METHODS:
            raise exceptions.PermissionDenied("Stock specimens cannot be changed.")

    def perform_create(self, serializer: serializers.BaseSerializer[Specimen]) -> None:
        serializer.save(owner=self.request.user)


router = routers.SimpleRouter()
router.register("specimens", SpecimenViewSet, basename="api-specimen")
urlpatterns = router.urls
