"""Plain names, and a table and a field for a hunt's sieve, whose state release 0.2.0 kept among the subtotals."""

from typing import Any

from django.db import migrations, models


def take_sieves_out(apps: Any, editor: Any) -> None:
    """A hunt's row held a sieved set in `words`. A row without words marked the end of the sieve."""
    search, subtotal, sieved = (apps.get_model("tilings", name) for name in ("Search", "Subtotal", "SievedSet"))
    rows = subtotal.objects.filter(search__method="hunt").order_by("pk")
    sieved.objects.bulk_create(
        sieved(search_id=row.search_id, multiplicities=row.words) for row in rows.exclude(words="")
    )
    search.objects.filter(pk__in=rows.filter(words="").values("search")).update(sieve_ended=True)
    rows.delete()
    _settle(editor)


def put_sieves_back(apps: Any, editor: Any) -> None:
    search, subtotal, sieved = (apps.get_model("tilings", name) for name in ("Search", "Subtotal", "SievedSet"))
    for row in sieved.objects.order_by("pk"):
        size = sum(map(int, row.multiplicities.split(".")))
        subtotal.objects.create(search_id=row.search_id, supertile=size, words=row.multiplicities, results="1")
    for hunt in search.objects.filter(sieve_ended=True):
        subtotal.objects.create(search=hunt, supertile=0, results="0")
    _settle(editor)


def _settle(editor: Any) -> None:
    """PostgreSQL alters no table while checks of its foreign keys are pending."""
    if editor.connection.vendor == "postgresql":
        editor.connection.check_constraints()


def _search(related_name: str) -> Any:
    return models.ForeignKey(on_delete=models.CASCADE, related_name=related_name, to="tilings.search")


class Migration(migrations.Migration):
    dependencies = [("tilings", "0005_atlas")]

    operations = [
        migrations.RemoveConstraint("tally", "one_row_a_tally"),
        migrations.RenameModel("Tally", "SupertileCount"),
        migrations.AlterField("supertilecount", "search", _search("supertile_counts")),
        migrations.AddConstraint(
            "supertilecount",
            models.UniqueConstraint(fields=("search", "arrows", "supertile"), name="one_row_a_supertile_count"),
        ),
        migrations.RenameModel("Part", "Subtotal"),
        migrations.AlterField("subtotal", "search", _search("subtotals")),
        migrations.RenameField("worker", "dialect", "unit_format"),
        migrations.RenameField("job", "dialect", "unit_format"),
        migrations.AlterField(
            "job",
            "unit_format",
            models.PositiveSmallIntegerField(
                default=2, help_text="The version of the format in which its units are written."
            ),
        ),
        migrations.RenameIndex("breakdownclass", new_name="class_facets", old_name="class_shelves"),
        migrations.AddField(
            "search",
            "sieve_ended",
            models.BooleanField(
                default=False,
                db_default=False,
                help_text="Of a hunt: its smallest sieved sets are being searched for classes.",
            ),
        ),
        migrations.CreateModel(
            "SievedSet",
            [
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("search", _search("sieved")),
                (
                    "multiplicities",
                    models.TextField(help_text="How often it holds each of the hunt's triangles, as in '1.0.2'."),
                ),
            ],
        ),
        migrations.RunPython(take_sieves_out, put_sieves_back),
    ]
