"""The finder's rules and trials, its columns in a search, and the screenings of whole ranges of factors."""

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("tilings", "0008_one_life_cycle"), migrations.swappable_dependency(settings.AUTH_USER_MODEL)]

    operations = [
        migrations.CreateModel(
            name="FoundRule",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "key",
                    models.CharField(
                        help_text="A hash of its name, which is too long for a link.", max_length=16, unique=True
                    ),
                ),
                ("label", models.TextField()),
                ("signatures", models.TextField(help_text="With full stops between them.")),
                ("tiles", models.PositiveIntegerField(help_text="In all its supertiles.")),
                (
                    "star",
                    models.TextField(
                        blank=True, help_text="From which a tiling with n-fold symmetry grows, if one is known."
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Screening",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("bound", models.FloatField()),
                ("factors", models.PositiveIntegerField(help_text="How many there are.")),
                ("allowed", models.PositiveIntegerField(help_text="How many of them the areas and the lengths allow.")),
                (
                    "open",
                    models.JSONField(
                        help_text="The coefficients, as text, of those that the screen does not rule out either."
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Trial",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("marking", models.TextField()),
                ("case", models.CharField(max_length=16)),
                ("symmetric", models.BooleanField()),
                ("radius", models.FloatField()),
                ("retry", models.PositiveSmallIntegerField()),
                ("seed", models.PositiveIntegerField()),
                ("verdict", models.CharField(max_length=32)),
                ("candidates", models.PositiveIntegerField()),
                ("seconds", models.FloatField()),
            ],
        ),
        migrations.RemoveConstraint(model_name="search", name="one_row_a_search"),
        migrations.AddField(
            model_name="search",
            name="bound",
            field=models.FloatField(
                db_default=0, default=0, help_text="Of a find: its largest factor, or 0 for just one."
            ),
        ),
        migrations.AddField(
            model_name="search",
            name="seed",
            field=models.PositiveIntegerField(db_default=0, default=0, help_text="Of a find."),
        ),
        migrations.AddField(
            model_name="search",
            name="symmetric",
            field=models.BooleanField(db_default=False, default=False, help_text="Of a find: for n-fold symmetry."),
        ),
        migrations.AddField(
            model_name="foundrule",
            name="factor",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="found_rules", to="tilings.factor"
            ),
        ),
        migrations.AddField(
            model_name="foundrule",
            name="prototile_set",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="found_rules", to="tilings.prototileset"
            ),
        ),
        migrations.AddField(
            model_name="search",
            name="rule",
            field=models.ForeignKey(
                blank=True,
                help_text="Of a find.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="finds",
                to="tilings.foundrule",
            ),
        ),
        migrations.AddConstraint(
            model_name="search",
            constraint=models.UniqueConstraint(
                fields=(
                    "prototile_set",
                    "factor",
                    "arrows",
                    "supertile",
                    "method",
                    "kinds",
                    "plain",
                    "marking",
                    "bound",
                    "symmetric",
                    "seed",
                ),
                name="one_row_a_search",
            ),
        ),
        migrations.AddField(
            model_name="screening",
            name="prototile_set",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="screening", to="tilings.prototileset"
            ),
        ),
        migrations.AddField(
            model_name="trial",
            name="factor",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="trials", to="tilings.factor"
            ),
        ),
        migrations.AddField(
            model_name="trial",
            name="prototile_set",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="trials", to="tilings.prototileset"
            ),
        ),
        migrations.AddField(
            model_name="trial",
            name="rule",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="trials", to="tilings.foundrule"
            ),
        ),
        migrations.AddConstraint(
            model_name="trial",
            constraint=models.UniqueConstraint(
                fields=("prototile_set", "symmetric", "seed", "factor", "marking", "case", "radius", "retry"),
                name="one_row_a_trial",
            ),
        ),
    ]
