import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse

from fcgweb.models import Definition


class Spectrum(Definition):
    """A user's saved spectrum. A case names it by its id."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    summary = models.CharField(max_length=300, editable=False)
    """Lets lists leave a long history in the database."""

    class Meta:
        ordering = ["-updated", "-id"]
        verbose_name_plural = "spectra"


class Status(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    SUCCEEDED = "succeeded"
    FAILED = "failed"
    CANCELLED = "cancelled"


UNFINISHED = (Status.QUEUED, Status.RUNNING)


class Comparison(models.Model):
    """One case under every model that applies. Its predictions are ordinary ones."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    name = models.CharField(max_length=300)
    left_out = models.JSONField(default=list)
    """The `model` and the `reason`, for each that does not apply."""
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-created", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("comparison", args=[self.pk])

    def runs(self) -> list["Prediction"]:
        """In the order of the models. It reads prefetched predictions if there are any."""
        return sorted(self.predictions.all(), key=lambda prediction: prediction.created)


class PredictionQuerySet(models.QuerySet["Prediction"]):
    def brief(self) -> "PredictionQuerySet":
        return self.defer("case", "result")


class Prediction(models.Model):
    """A record. It holds the resolved case, so nothing that is edited later can change it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    name = models.CharField(max_length=300)
    comparison = models.ForeignKey(
        Comparison, models.CASCADE, null=True, related_name="predictions"
    )
    case = models.JSONField()
    result = models.JSONField(null=True)
    error = models.TextField(blank=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    progress = models.FloatField(default=0, help_text="From 0 to 1.")
    created = models.DateTimeField(auto_now_add=True)
    started = models.DateTimeField(null=True)
    finished = models.DateTimeField(null=True)

    # Copies from the case and the result, for lists and filters.
    material = models.CharField(max_length=200, blank=True)
    interaction = models.CharField(max_length=60, blank=True, help_text="The model's label.")
    life_cycles = models.BigIntegerField(null=True)
    delay_cycles = models.BigIntegerField(null=True)
    stop_reason = models.CharField(max_length=20, blank=True)
    warning_count = models.PositiveSmallIntegerField(default=0)

    # The job: see predictions.jobs.
    published = models.DateTimeField(null=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    lease = models.UUIDField(null=True)
    lease_expires = models.DateTimeField(null=True)

    objects = PredictionQuerySet.as_manager()

    class Meta:
        ordering = ["-created", "id"]
        indexes = [models.Index(fields=["owner", "-created"]), models.Index(fields=["status"])]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("prediction", args=[self.pk])

    @property
    def unfinished(self) -> bool:
        return self.status in UNFINISHED
