"""Searches and sweeps say which markings they go through, and a breakdown belongs to a kind of edge.

What is stored already has one arrowed kind for each length, and the kind of the length a_k has the number k.
"""

from typing import Any

from django.db import migrations, models


def _markings(model: str) -> list[migrations.AddField]:
    fields: dict[str, Any] = {
        "kinds": models.PositiveSmallIntegerField(
            default=1, db_default=1, help_text="The most kinds of edge for a length."
        ),
        "plain": models.BooleanField(default=False, db_default=False, help_text="Whether a kind may have no arrow."),
        "marking": models.TextField(blank=True, default="", db_default="", help_text="The only one, if it was given."),
    }
    return [migrations.AddField(model, name, field) for name, field in fields.items()]


def _unique(model: str, *fields: str) -> migrations.AddConstraint:
    return migrations.AddConstraint(model, models.UniqueConstraint(fields=fields, name=f"one_row_a_{model}"))


class Migration(migrations.Migration):
    dependencies = [("tilings", "0006_plain_names")]

    operations = [
        *(migrations.RemoveConstraint(model, f"one_row_a_{model}") for model in ("breakdown", "search", "sweep")),
        migrations.RenameField("breakdown", "length", "kind"),
        migrations.AlterField(
            "breakdown",
            "kind",
            models.PositiveSmallIntegerField(help_text="Its number in the tile set: 1 for a, 2 for b, and so on."),
        ),
        migrations.AlterField(
            "breakdownclass",
            "arrows",
            models.TextField(help_text="Its marking: three signs for each prototile, with letters if need be."),
        ),
        migrations.AlterField(
            "prototileset",
            "angles",
            models.TextField(unique=True, help_text="The triangles in order, as in '1,1,3 1,2,2@(a2-1)'."),
        ),
        migrations.AlterField(
            "search", "supertile", models.TextField(blank=True, help_text="Its triangle, if only one is asked about.")
        ),
        *_markings("search"),
        *_markings("sweep"),
        _unique("breakdown", "factor", "word", "kind"),
        _unique("search", "prototile_set", "factor", "arrows", "supertile", "method", "kinds", "plain", "marking"),
        _unique("sweep", "n", "max_factor", "sets", "arrows", "kinds", "plain", "marking"),
    ]
