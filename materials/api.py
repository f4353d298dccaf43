import django_filters
from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema_field
from rest_framework import routers, serializers, viewsets

import fcg.material
from fcg.laws import LAWS
from fcgweb.api.documents import DocumentField
from materials.models import Law, Material


@extend_schema_field(
    PolymorphicProxySerializer("GrowthLaw", list(LAWS.values()), resource_type_field_name=None)  # type: ignore[arg-type]
)
class LawField(DocumentField):
    pass


@extend_schema_field(fcg.material.Material)  # type: ignore[arg-type]
class PropertiesField(DocumentField):
    pass


class LawSerializer(serializers.ModelSerializer[Law]):
    definition = LawField(source="document", read_only=True)

    class Meta:
        model = Law
        fields = ["slug", "name", "basis", "source", "definition"]


class LibraryMaterialSerializer(serializers.ModelSerializer[Material]):
    url = serializers.HyperlinkedIdentityField("api-material-detail", lookup_field="slug")
    properties = PropertiesField(source="document", read_only=True)
    laws = LawSerializer(source="current_laws", many=True, read_only=True)

    class Meta:
        model = Material
        fields = [
            "slug",
            "url",
            "name",
            "notes",
            "composition",
            "composition_source",
            "properties",
            "laws",
        ]


class MaterialFilter(django_filters.FilterSet):
    slug = django_filters.CharFilter()
    yield_strength = django_filters.RangeFilter()


class MaterialViewSet(viewsets.ReadOnlyModelViewSet[Material]):
    """The shared materials. The first of a material's laws is its default."""

    queryset = Material.objects.current()
    serializer_class = LibraryMaterialSerializer
    filterset_class = MaterialFilter
    search_fields = ["name", "slug"]
    lookup_field = "slug"
    lookup_value_regex = "[a-z0-9-]+"


router = routers.SimpleRouter()
router.register("materials", MaterialViewSet, basename="api-material")
urlpatterns = router.urls
