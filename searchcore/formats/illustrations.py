"""The small pictures that explain a page, as SVG."""

from collections.abc import Sequence

from ..compose import Recipe
from ..drawing import (
    WIDTH,
    Figure,
    Join,
    Style,
    arcs_figure,
    breakdown_figure,
    fault_figure,
    inscribed_figure,
    lengths_figure,
    middle_figure,
    patch_figure,
    prototile_figure,
    sketch_fault_figure,
)
from ..importing import SketchError
from ..model import Fault, Patch, Rule, TileSet, Triangle
from ..progress import ProgressCallback
from ..search import BreakdownClass
from .heading import Heading
from .svg import figure_svg, window_svg, write_svg


def patch_svg(
    patch: Patch, title: str | None = None, width: float = WIDTH, arrows: bool = True, join: bool = False
) -> str:
    """A whole patch, so many pixels wide."""
    return "".join(figure_svg(patch_figure(patch, Style(arrows=arrows, join=join), width), Heading(patch, title)))


def rule_svg(rule: Rule, join: Join) -> str:
    """Each prototile beside its supertile."""
    return "".join(write_svg(rule, Style(join=join), Heading(rule)))


def prototile_svg(prototiles: TileSet, index: int, width: float = 200) -> str:
    """One prototile with its kinds or its lengths, on a scale at which the set's longest edge has the given width."""
    scale = width / max(kind.length.value for kind in prototiles.kinds)
    return _titled(prototile_figure(prototiles, index, scale), str(prototiles[index]))


def fault_svg(rule: Rule, fault: Fault) -> str:
    """The faulty patch of a rule within its supertile's true outline, with the tile and the edge in red."""
    return "".join(figure_svg(fault_figure(rule, fault), Heading(rule, str(fault))))


def sketch_fault_svg(fault: SketchError) -> str:
    """A supertile as somebody has brought it, with the tiles at fault in red."""
    return _titled(sketch_fault_figure(fault), str(fault))


def picture_svg(recipe: Recipe, tiles: int, width: int, height: int, style: Style) -> str:
    """About so many tiles from the middle of a tiling, as thumbnails and banners show it."""
    drawing = middle_figure(recipe, tiles, width, height, style)
    return window_svg(drawing, Heading(f"Part of a tiling, n = {recipe.n}", style.title).title)


def arcs_svg(classes: Sequence[BreakdownClass], report: ProgressCallback) -> str:
    """The paper's kind of figure: the results of some classes, with arcs between those that are compatible."""
    factor = classes[0].factor
    title = f"The results for n = {factor.n}, λ = {factor}, with arcs between compatible ones"
    return _titled(arcs_figure(classes, report), title)


def breakdown_svg(found: BreakdownClass, letter: str) -> str:
    """The breakdown of one kind of edge, as a row of segments with their marks."""
    return _titled(breakdown_figure(found, letter), f"{letter} becomes {found.breakdowns[letter]}")


def polygon_svg(triangle: Triangle, position: int) -> str:
    """A triangle with the regular n-gon of side 1, in the colour of its position in a set."""
    where = "in" if triangle.is_inscribed else "on the scale of"
    return _titled(inscribed_figure(triangle, position), f"{triangle} {where} the regular {triangle.n}-gon")


def lengths_svg(n: int) -> str:
    """The lengths a_k, as the side and the diagonals of the regular n-gon."""
    return _titled(lengths_figure(n), f"The lengths for n = {n}")


def _titled(drawing: Figure, title: str) -> str:
    return "".join(figure_svg(drawing, Heading(title)))
