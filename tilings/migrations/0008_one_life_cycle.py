"""Analyses and surveys become jobs like those of a search, and lose their own leases.

The workers give a job to each analysis that is waiting, so no row has to be made here.
"""

from django.db import migrations, models


def _owner(model: str) -> "models.OneToOneField[models.Model, models.Model]":
    return models.OneToOneField(f"tilings.{model}", models.CASCADE, related_name="job", null=True)


KINDS = [
    ("plan", "list the first work units"),
    ("explore", "run work units"),
    ("conclude", "say what the finished search means"),
    ("analyse", "analyse a rule"),
    ("survey", "analyse the sample of a class"),
]


class Migration(migrations.Migration):
    dependencies = [("tilings", "0007_markings")]

    operations = [
        migrations.AlterField("job", "kind", models.CharField(choices=KINDS, max_length=16)),
        migrations.AlterField(
            "job", "search", models.ForeignKey("tilings.search", models.CASCADE, related_name="jobs", null=True)
        ),
        migrations.AddField("job", "analysis", _owner("analysis")),
        migrations.AddField("job", "breakdown_class", _owner("breakdownclass")),
        migrations.AddField(
            "job", "sent", models.DateTimeField(null=True, help_text="When its latest message was sent.")
        ),
        migrations.RenameField("analysis", "lease_until", "next_try"),
        migrations.AlterField(
            "analysis",
            "next_try",
            models.DateTimeField(null=True, help_text="If it has broken off: when it may be asked for again."),
        ),
        migrations.RemoveField("breakdownclass", "survey_lease"),
        migrations.AddIndex(
            "breakdownclass",
            models.Index(fields=["surveyed", "id"], condition=models.Q(dormant=False), name="waking_classes"),
        ),
        migrations.RemoveField("sweep", "turn"),
        migrations.RemoveField("worker", "loaded"),
        migrations.AddField(
            "worker",
            "compiling",
            models.BooleanField(default=False, help_text="Whether it is slow, for want of the compiled kernel."),
        ),
    ]
