"""What the catalogue keeps of Django's users."""

from django.conf import settings
from django.db import models
from django.utils import timezone


class Token(models.Model):
    """A user's key to the API. Only its hash is kept."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE)
    digest = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"The token of {self.user}"


class Usage(models.Model):
    """The workers' time that a user's searches have had on one day, in UTC."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    day = models.DateField()
    seconds = models.FloatField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "day"], name="one_row_a_day")]

    def __str__(self) -> str:
        return f"{self.user} on {self.day}"


class Launch(models.Model):
    """That somebody has asked for a search or a sweep, which may have been answered at once or be another's.

    On a server without accounts it has no user.
    """

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, "launches", null=True)
    search = models.ForeignKey("Search", models.CASCADE, "launches", null=True)
    sweep = models.ForeignKey("Sweep", models.CASCADE, "launches", null=True)
    when = models.DateTimeField(default=timezone.now, help_text="When they last asked.")

    def __str__(self) -> str:
        return f"{self.search or self.sweep}, asked for by {self.user or 'somebody'}"
