from django.urls import path

from materials import views

urlpatterns = [
    path("", views.index, name="materials"),
    path("<slug:slug>/", views.detail, name="material"),
]
