from rest_framework import routers

from predictions.api.predictions import PredictionViewSet
from predictions.api.spectra import SpectrumViewSet

router = routers.SimpleRouter()
router.register("predictions", PredictionViewSet, basename="api-prediction")
router.register("spectra", SpectrumViewSet, basename="api-spectrum")
urlpatterns = router.urls
