"""Whether some rule of a class is symmetric, and the time that a search was last given."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("tilings", "0009_finds")]

    operations = [
        migrations.AddField(
            model_name="breakdownclass",
            name="symmetric_rules",
            field=models.JSONField(blank=True, help_text="The signatures and the stars of those seen.", null=True),
        ),
        migrations.AddField(
            model_name="breakdownclass",
            name="symmetry",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                help_text="Whether some rule has an n-fold star, if asked.",
                max_length=8,
            ),
        ),
        migrations.AddField(
            model_name="search",
            name="allowance",
            field=models.FloatField(blank=True, help_text="The seconds that it was last given.", null=True),
        ),
        migrations.AddIndex(
            model_name="breakdownclass", index=models.Index(fields=["symmetry"], name="class_symmetries")
        ),
    ]
