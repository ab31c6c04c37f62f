"""The sets of prototiles and the inflation factors, to which searches and classes refer."""

from __future__ import annotations

import math
from functools import cached_property, lru_cache

from django.db import models

import searchcore
from searchcore.algebra import is_integer
from searchcore.parsing import parse_triangles

from .permalinks import factor_url, set_url

_triangles = lru_cache(maxsize=4096)(parse_triangles)  # Each row that joins a set has its own copy of it.


class PrototileSet(models.Model):
    """A set of triangles without marks, at its fixed scale. It may hold a triangle twice."""

    n = models.PositiveSmallIntegerField()
    angles = models.TextField(unique=True, help_text="The triangles in order, as in '1,1,3 1,2,2@(a2-1)'.")

    def __str__(self) -> str:
        return self.angles

    def get_absolute_url(self) -> str:
        """The page of the set, whose URL is the same in every catalogue."""
        return set_url(self.triangles)

    @property
    def is_inscribed(self) -> bool:
        """Whether all its triangles fit one circle, so that none has a scale."""
        return "@" not in self.angles

    @property
    def repeats_smaller_n(self) -> bool:
        """Whether all its angles have a common divisor, so that its triangles are those of a smaller n."""
        return math.gcd(*(k for each in self.triangles for k in each.angles)) > 1

    @cached_property
    def triangles(self) -> tuple[searchcore.Triangle, ...]:
        """The library's triangles, in the order in which prototiles are numbered."""
        return _triangles(self.n, self.angles)


class Factor(models.Model):
    """An inflation factor, with the properties by which classes are sorted and filtered."""

    INTEGER = "^[0-9]+(,0)*$"  # `is_integer` for queries, as a pattern of the coefficients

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
        """The page of the factor, whose URL is the same in every catalogue."""
        return factor_url(self.exact)

    @property
    def spelling(self) -> tuple[int, ...]:
        """The coefficients as integers, which costs less than `exact`."""
        return tuple(map(int, self.coefficients.split(",")))

    @property
    def is_integer(self) -> bool:
        """Whether it is a whole number, in which case every triangle has a periodic rule."""
        return is_integer(self.spelling)

    @cached_property
    def exact(self) -> searchcore.Factor:
        """The library's factor, for exact arithmetic."""
        return searchcore.Factor(self.n, self.spelling)
