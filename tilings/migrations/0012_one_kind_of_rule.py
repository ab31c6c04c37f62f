"""A found rule joins the analysed ones in one table, and its class joins the counted ones."""

from typing import Any

from django.db import migrations, models
from django.db.migrations.exceptions import IrreversibleError
from django.db.models.functions import Left

from searchcore import BreakdownClass, named_rule
from searchcore.analysis import is_primitive
from searchcore.model import read_label


def merge_found_rules(apps: Any, editor: Any) -> None:
    """Move each found rule. Its key is the start of the key that its analysis had, so the two rows meet."""
    rules = apps.get_model("tilings", "StoredRule").objects
    rules.update(key=Left("key", 16))
    for old in apps.get_model("tilings", "FoundRule").objects.order_by("pk"):
        row = _class_of(apps, old)
        known = {"is_found": True, "breakdown_class": row, "tiles": old.tiles}
        known["primitive"] = is_primitive(named_rule(old.label, old.signatures.split(".")))
        if old.star:
            known |= {"star": old.star, "symmetric": True}
            row.symmetry = "yes"
            row.save(update_fields=["symmetry"])
        new = known | {"label": old.label, "signatures": old.signatures, "version": None}
        rule, _ = rules.update_or_create(key=old.key, defaults=known, create_defaults=new)
        rules.filter(label=old.label).update(breakdown_class=row)
        old.finds.update(stored_rule=rule)
        old.trials.update(stored_rule=rule)
    editor.connection.check_constraints()  # PostgreSQL alters no table while checks of its foreign keys are pending.


def _class_of(apps: Any, found: Any) -> Any:
    """The row of a found rule's class, which is made without counts if no search has made it."""
    exact = BreakdownClass(*read_label(found.label), ())
    columns = {
        "prototile_set_id": found.prototile_set_id,
        "factor_id": found.factor_id,
        "arrows": exact.prototiles.marking,
        "standard": exact.standard,
        "directions": exact.directions or "",
    }
    row, is_new = apps.get_model("tilings", "BreakdownClass").objects.get_or_create(label=found.label, defaults=columns)
    if is_new:
        breakdowns = apps.get_model("tilings", "Breakdown").objects
        for kind, word in zip(exact.prototiles.kinds, exact.words, strict=True):
            row.breakdowns.add(breakdowns.get_or_create(factor_id=found.factor_id, kind=kind.number, word=word)[0])
    return row


def refuse_to_lose_found_rules(apps: Any, editor: Any) -> None:
    """Going back would drop them."""
    if apps.get_model("tilings", "StoredRule").objects.filter(is_found=True).exists():
        raise IrreversibleError("The catalogue holds found rules. Move it by a dump instead.")


class Migration(migrations.Migration):
    dependencies = [("tilings", "0011_kinds")]

    operations = [
        migrations.RenameModel("Analysis", "StoredRule"),
        migrations.AlterModelOptions("storedrule", {}),
        migrations.AlterField(
            "storedrule",
            "breakdown_class",
            models.ForeignKey("tilings.breakdownclass", models.CASCADE, related_name="rules", null=True),
        ),
        migrations.AddField(
            "storedrule",
            "is_found",
            models.BooleanField(default=False, db_default=False, help_text="Whether the finder has found it."),
        ),
        migrations.AddField(
            "storedrule",
            "tiles",
            models.PositiveIntegerField(null=True, help_text="In all its supertiles, if the finder has found it."),
        ),
        migrations.AlterField(
            "storedrule",
            "version",
            models.PositiveSmallIntegerField(
                null=True,
                default=0,
                help_text="Of its analysis: 0 while that is waiting, and null until it is asked for.",
            ),
        ),
        migrations.AddIndex(
            "storedrule",
            models.Index(fields=["breakdown_class"], condition=models.Q(is_found=True), name="found_rules"),
        ),
        migrations.AlterField(
            "breakdownclass",
            "counts",
            models.TextField(help_text="The number of results of each prototile, as in '1,1,3', if it is counted."),
        ),
        migrations.AlterField(
            "breakdownclass",
            "magnitude",
            models.FloatField(null=True, help_text="log10 of the number of rules, if it is counted."),
        ),
        migrations.AddField(
            "search",
            "stored_rule",
            models.ForeignKey(
                "tilings.storedrule", models.PROTECT, "finds", null=True, blank=True, help_text="Of a find."
            ),
        ),
        migrations.AddField(
            "trial", "stored_rule", models.ForeignKey("tilings.storedrule", models.PROTECT, "trials", null=True)
        ),
        migrations.RunPython(merge_found_rules, refuse_to_lose_found_rules),
        migrations.RemoveField("search", "rule"),
        migrations.RemoveField("trial", "rule"),
        migrations.RenameField("search", "stored_rule", "rule"),
        migrations.RenameField("trial", "stored_rule", "rule"),
        migrations.DeleteModel("FoundRule"),
        migrations.AlterField(
            "storedrule",
            "key",
            models.CharField(max_length=16, unique=True, help_text="A hash of its name, which can be long."),
        ),
    ]
