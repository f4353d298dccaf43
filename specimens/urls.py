from django.urls import path

from fcgweb.owned import DeleteOwned
from specimens import views
from specimens.models import Specimen

urlpatterns = [
    path("", views.index, name="specimens"),
    path("new/", views.edit, name="specimen-new"),
    path("<int:pk>/", views.edit, name="specimen-edit"),
    path(
        "<int:pk>/delete/",
        DeleteOwned.as_view(model=Specimen, then="specimens"),
        name="specimen-delete",
    ),
]
