import math

import django.utils.timezone
from django.apps.registry import Apps
from django.db import migrations, models


def fill_in(apps: Apps, _editor: object) -> None:
    standard = apps.get_model("tilings", "BreakdownClass").objects.filter(standard=True)
    standard.update(directions="preserves")
    standard.filter(label__regex="[A-Z]").update(directions="reverses")
    for search in apps.get_model("tilings", "Search").objects.all():
        counts = search.classes.values_list("counts", flat=True)
        search.class_count = len(counts)
        search.rule_count = str(sum(math.prod(map(int, each.split(","))) for each in counts))
        search.save(update_fields=["class_count", "rule_count"])


class Migration(migrations.Migration):
    dependencies = [("tilings", "0001_initial")]

    operations = [
        migrations.CreateModel(
            name="Composition",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("title", models.CharField(max_length=200)),
                ("note", models.TextField(blank=True)),
                ("recipe", models.JSONField(help_text="As in a recipe file.")),
                (
                    "example",
                    models.CharField(
                        blank=True, help_text="Which of the paper's examples it is, if any.", max_length=32
                    ),
                ),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.AddField(
            model_name="breakdownclass",
            name="directions",
            field=models.CharField(
                blank=True, default="", help_text="If standard: preserves or reverses.", max_length=16
            ),
        ),
        migrations.AddField(model_name="search", name="class_count", field=models.BigIntegerField(default=0)),
        migrations.AddField(model_name="search", name="rule_count", field=models.TextField(default="0")),
        migrations.AddIndex(
            model_name="breakdownclass",
            index=models.Index(
                fields=["factor", "prototile_set", "arrows", "standard", "directions", "magnitude"],
                name="class_shelves",
            ),
        ),
        migrations.AddIndex(model_name="breakdownclass", index=models.Index(fields=["magnitude"], name="class_sizes")),
        migrations.AddConstraint(
            model_name="composition",
            constraint=models.UniqueConstraint(
                condition=models.Q(("example", ""), _negated=True), fields=("example",), name="one_row_an_example"
            ),
        ),
        migrations.RunPython(fill_in, migrations.RunPython.noop),
    ]
