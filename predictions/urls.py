from django.urls import path

from fcgweb.owned import DeleteOwned
from predictions.models import Comparison, Prediction, Spectrum
from predictions.views import calibrate, comparisons, results, spectra, submit

delete_prediction = DeleteOwned.as_view(model=Prediction, then="predictions")
delete_comparison = DeleteOwned.as_view(model=Comparison, then="predictions")
delete_spectrum = DeleteOwned.as_view(model=Spectrum, then="spectra")

urlpatterns = [
    path("", submit.home, name="home"),
    path("examples/<slug:slug>/run/", submit.run_example, name="example-run"),
    path("predictions/", results.index, name="predictions"),
    path("predictions/new/", submit.new, name="prediction-new"),
    path("predictions/<uuid:pk>/", results.detail, name="prediction"),
    path("predictions/<uuid:pk>/progress/", results.progress, name="prediction-progress"),
    path("predictions/<uuid:pk>/cancel/", results.cancel, name="prediction-cancel"),
    path("predictions/<uuid:pk>/delete/", delete_prediction, name="prediction-delete"),
    path("predictions/<uuid:pk>/files/<str:file>", results.download, name="prediction-download"),
    path("predictions/<uuid:pk>/compare/", comparisons.start, name="comparison-start"),
    path("comparisons/<uuid:pk>/", comparisons.detail, name="comparison"),
    path("comparisons/<uuid:pk>/progress/", comparisons.progress, name="comparison-progress"),
    path("comparisons/<uuid:pk>/cancel/", comparisons.cancel, name="comparison-cancel"),
    path("comparisons/<uuid:pk>/delete/", delete_comparison, name="comparison-delete"),
    path("calibrations/delays/", calibrate.delays, name="calibrate-delays"),
    path("spectra/", spectra.index, name="spectra"),
    path("spectra/new/", spectra.edit, name="spectrum-new"),
    path("spectra/preview/", spectra.table_preview, name="spectrum-preview"),
    path("spectra/<int:pk>/", spectra.edit, name="spectrum-edit"),
    path("spectra/<int:pk>/delete/", delete_spectrum, name="spectrum-delete"),
]
