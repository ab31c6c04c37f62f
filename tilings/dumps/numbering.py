"""Keeping the numbers of searches, sweeps and compositions, since people have links to their pages."""

from collections.abc import Mapping, Sequence

from django.core.management.color import no_style
from django.db import connection
from django.db.models import Model

from searchcore import InputError


class Numbering:
    """The tables that take over the ids of a dump. Only an empty one can, so a merge numbers anew."""

    def __init__(self, ids: Mapping[type[Model], Sequence[int | None]]) -> None:
        """`ids` has, for each table, the id in each line of the dump. Older dumps have none."""
        self._tables = [model for model, own in ids.items() if own and all(own) and not model._base_manager.exists()]
        for model in self._tables:
            if len(set(ids[model])) < len(ids[model]):
                raise InputError(f"Two {model._meta.verbose_name_plural} of the dump have the same id.")

    def kept(self, model: type[Model], number: int | None) -> dict[str, int | None]:
        """The field that gives a new row its old id, or no field if its table numbers anew."""
        return {"id": number} if model in self._tables else {}

    def count_on(self) -> None:
        """Let the next rows follow the highest id. PostgreSQL does not notice the ids that it is given."""
        with connection.cursor() as cursor:
            for statement in connection.ops.sequence_reset_sql(no_style(), self._tables):
                cursor.execute(statement)
