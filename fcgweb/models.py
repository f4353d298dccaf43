from django.conf import settings
from django.db import models

from fcg.version import FORMAT_VERSION


class ApiToken(models.Model):
    """A user's key to the API. Only a digest of it is stored."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="api_tokens")
    name = models.CharField(max_length=100)
    prefix = models.CharField(max_length=8, help_text="Its first characters, to tell it by.")
    digest = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-created"]

    def __str__(self) -> str:
        return f"{self.name} ({self.prefix}…)"


class Definition(models.Model):
    """A named part of a case, stored in the case format."""

    name = models.CharField(max_length=200)
    definition = models.JSONField()
    format_version = models.PositiveSmallIntegerField(default=FORMAT_VERSION, editable=False)
    updated = models.DateTimeField(auto_now=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name
