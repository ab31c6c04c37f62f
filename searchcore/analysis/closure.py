"""The edges and stars that occur in a rule's supertiles, up to rotation.

Each is born inside a first-level supertile, or along an older edge, or at an older vertex.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

from ..model import Fan, shifts
from ..progress import ProgressCallback, ignore_progress
from .limits import MAX_NEIGHBOURHOODS, check_limit
from .subdivision import Edge, Subdivision

T = TypeVar("T")


class Neighbourhoods(NamedTuple):
    """The ways in which a rule's tiles meet along an edge and round a vertex."""

    edges: list[Edge]  # each from both its ends
    stars: list[Fan]  # each as the least of its shifts


def neighbourhoods(cut: Subdivision, report: ProgressCallback = ignore_progress) -> Neighbourhoods:
    """All that occur in its supertiles of any level, unless there are too many."""
    edges = sorted(_closure(cut.inner_edges, cut.edges_along, "directed edges", report))
    born = set(cut.inner_stars)
    for edge in edges:
        report()
        born.update(min(shifts(star)) for star in cut.stars_along(edge))
    stars = _closure(born, lambda star: [min(shifts(cut.centre(star)))], "stars", report)
    return Neighbourhoods(edges, sorted(stars))


def _closure(seeds: set[T], images: Callable[[T], Iterable[T]], things: str, report: ProgressCallback) -> set[T]:
    found, fresh = set(seeds), seeds
    while fresh:
        report()
        check_limit("for its vertex stars", len(found), MAX_NEIGHBOURHOODS, f"or more {things} up to rotation")
        fresh = {image for each in fresh for image in images(each)} - found
        found |= fresh
    return found


def recurrent(things: Iterable[T], images: Callable[[T], Iterable[T]]) -> set[T]:
    """What is left of a closed set after any number of steps. For a function, that is its periodic points."""
    left = set(things)
    while len(smaller := {image for each in left for image in images(each)}) < len(left):
        left = smaller
    return left
