"""Long work says which kind it is and whether a quota has stopped it, reasons get codes, and launches are noted."""

from typing import Any

import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

# A phrase of each wording that a release has stored. The first that a reason holds gives its code.
CODES = {
    "entry: by area": "area",
    "is no sum of the prototiles' areas": "area",
    "A side is no sum of lengths": "length",
    "No arrow choice is standard": "no_standard_arrows",
    "The tiles cannot add up": "screened",
    "The breakdowns never agree": "breakdowns",
    "has no result": "no_result",
    "has no dissection": "no_result",
    "": "unknown",
}
KINDS = [("search", "search"), ("hunt", "hunt"), ("find", "find")]


def fill(apps: Any, editor: Any) -> None:
    """Read each row's kind from its method, and the code of its reason from the wording."""
    searches = apps.get_model("tilings", "Search").objects
    searches.filter(method__in=["hunt", "find"]).update(kind=models.F("method"))
    for phrase, code in CODES.items():
        searches.exclude(reason="").filter(reason_code="", reason__contains=phrase).update(reason_code=code)
    editor.connection.check_constraints()  # PostgreSQL alters no table while checks of its foreign keys are pending.


def _proxy(name: str) -> migrations.CreateModel:
    return migrations.CreateModel(name, [], {"proxy": True, "indexes": [], "constraints": []}, ("tilings.search",))


def _launched(model: str) -> "models.ForeignKey[Any, Any]":
    return models.ForeignKey(model, models.CASCADE, related_name="launches", null=True)


class Migration(migrations.Migration):
    dependencies = [("tilings", "0010_class_symmetry"), migrations.swappable_dependency(settings.AUTH_USER_MODEL)]

    operations = [
        migrations.AddField("search", "kind", models.CharField(choices=KINDS, default="search", max_length=8)),
        migrations.AddField(
            "search",
            "over_quota",
            models.BooleanField(
                default=False,
                db_default=False,
                help_text="Whether the time that is spent is its owner's, and not its budget.",
            ),
        ),
        migrations.AddField(
            "search",
            "reason_code",
            models.CharField(
                max_length=24, blank=True, default="", db_default="", help_text="Why there is no class: a `ReasonCode`."
            ),
        ),
        migrations.AlterField(
            "search", "method", models.CharField(max_length=16, help_text="As the API and dumps name it.")
        ),
        migrations.AlterField(
            "search",
            "reason",
            models.TextField(blank=True, help_text="The wording of its reason, which is only for display."),
        ),
        migrations.RunPython(fill, migrations.RunPython.noop),
        migrations.AddConstraint(
            "search",
            models.CheckConstraint(
                condition=models.Q(kind="search", method__in=["regions", "backtrack"])
                | models.Q(kind__in=["hunt", "find"], method=models.F("kind")),
                name="method_fits_kind",
            ),
        ),
        _proxy("SetSearch"),
        _proxy("Hunt"),
        _proxy("Find"),
        migrations.CreateModel(
            "Launch",
            [
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("user", _launched(settings.AUTH_USER_MODEL)),
                ("search", _launched("tilings.search")),
                ("sweep", _launched("tilings.sweep")),
                ("when", models.DateTimeField(default=django.utils.timezone.now, help_text="When they last asked.")),
            ],
        ),
    ]
