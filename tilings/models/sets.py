"""The sets of prototiles and the inflation factors, to which searches and classes refer."""

from __future__ import annotations

from functools import cached_property

from django.db import models

import searchcore
from searchcore.algebra import is_integer
from searchcore.parsing import parse_triangles

from .permalinks import factor_url, set_url


class PrototileSet(models.Model):
    n = models.PositiveSmallIntegerField()
    angles = models.TextField(unique=True, help_text="The triangles in order, as in '1,2,4 1,3,3'.")

    def __str__(self) -> str:
        return self.angles

    def get_absolute_url(self) -> str:
        return set_url(self.triangles)

    @cached_property
    def triangles(self) -> tuple[searchcore.Triangle, ...]:
        return parse_triangles(self.n, self.angles)


class Factor(models.Model):
    n = models.PositiveSmallIntegerField()
    coefficients = models.TextField(help_text="Of a_1, a_2, …, as in '1,1,0'.")
    value = models.FloatField()
    is_pv = models.BooleanField()
    is_unit = models.BooleanField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["n", "coefficients"], name="one_row_a_factor")]

    def __str__(self) -> str:
        return f"{self.exact} for n = {self.n}"

    def get_absolute_url(self) -> str:
        return factor_url(self.exact)

    @property
    def spelling(self) -> tuple[int, ...]:
        return tuple(map(int, self.coefficients.split(",")))

    @property
    def is_integer(self) -> bool:
        return is_integer(self.spelling)

    @cached_property
    def exact(self) -> searchcore.Factor:
        return searchcore.Factor(self.n, self.spelling)
