"""Checking work units that come from a file.

The kernel reads a unit without looking at bounds, and a unit that no search has made would crash it or falsify a count.
These checks find whatever is not a piece of the search's tree by its form. They cannot tell that pieces are missing.
"""

import cmath
import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

from ..algebra import Factor
from ..errors import InputError, quote
from ..model import OPEN, TileSet, read_word, standard_choices
from .hunts import Hunt
from .problem import Problem
from .units import Subtotal, Unit


def check_units(problem: Problem, units: Iterable[Unit], subtotals: Iterable[Subtotal] = ()) -> None:
    """Raise an `InputError` unless each unit and each subtotal has the form that a search of the problem gives it."""
    units, subtotals = list(units), list(subtotals)
    if not (units or subtotals):
        return
    if not problem.searched_supertiles:
        raise InputError("The matrices rule this search out, so it can have no work units.")
    markings = {choice.marking for choice in problem.choices()}
    for unit in units:
        if unit.arrows not in markings:
            raise InputError(f"A work unit has the marking {quote(unit.arrows)}, which is not one of its search's.")
        _check_unit(problem, unit)
    for subtotal in subtotals:
        # A subtotal without arrows only notes that a supertile has been asked for.
        if subtotal.arrows not in markings | {""} or subtotal.supertile not in problem.searched_supertiles:
            raise InputError("A part of the search's count is for a marking or a supertile that is not its own.")
        words = subtotal.words.split(".") if subtotal.words else []
        if len(words) != (3 if problem.wants_classes and subtotal.arrows else 0) or not all(map(read_word, words)):
            raise InputError(f"A part of the search's count has the breakdowns {quote(subtotal.words)}.")


def check_hunt_units(hunt: Hunt, units: Iterable[Unit]) -> None:
    """Raise an `InputError` unless each unit is a node of the hunt's tree, of its sieve, or of one set's search."""
    below_leaves: dict[tuple[int, ...], list[Unit]] = {}
    for unit in units:
        if unit.supertile is not None or not (unit.branch and _are_naturals(unit.branch)):
            raise InputError(f"A work unit of the hunt has the branch {quote(str(unit.branch))}.")
        if unit.words and not unit.arrows:
            _check_sieve_unit(hunt, unit)
            continue
        size, *times = unit.branch
        is_leaf = len(times) == len(hunt.triangles) and sum(times) == size
        is_node = len(times) < len(hunt.triangles) and sum(times) <= size and not unit.arrows
        if not (is_leaf or is_node) or size < 1 or max(times, default=0) > 2:
            raise InputError(f"A work unit of the hunt has the branch {quote(str(unit.branch))}, which names no sets.")
        if unit.arrows:
            below_leaves.setdefault(tuple(times), []).append(unit._replace(branch=()))
    for multiplicities, own in below_leaves.items():
        check_units(Problem(hunt.factor.n, hunt.factor, hunt.chosen(multiplicities), arrows=hunt.arrows), own)


def _check_sieve_unit(hunt: Hunt, unit: Unit) -> None:
    """The branch of a sieve's unit is two sets of prototiles, as bits."""
    if not hunt.sieves(hunt.most) or len(unit.branch) != 2 or max(unit.branch) >> len(hunt.whole):
        raise InputError(f"A work unit of the hunt's sieve has the branch {quote(str(unit.branch))}.")
    _check_words(next(standard_choices(hunt.whole)), hunt.factor, unit.words)


def _check_unit(problem: Problem, unit: Unit) -> None:
    tiles = TileSet.of(problem.triangles, unit.arrows)
    backtracks = problem.method == "backtrack"
    # The paper's method finds classes one supertile after the other, and the kernel all at once.
    supertiles: list[int | None] = [None] if problem.wants_classes else []
    if backtracks or not problem.wants_classes:
        supertiles += problem.searched_supertiles
    if unit.supertile not in supertiles:
        raise InputError(f"A work unit has the supertile {unit.supertile}, which is not one of its search's.")
    if unit.words or not backtracks:
        _check_words(tiles, problem.factor, unit.words)
    if backtracks:
        is_sound = _are_naturals(unit.branch)
    else:
        is_sound = not unit.branch or (unit.supertile is not None and _is_product(tiles, problem.factor, unit.branch))
    if not is_sound:
        raise InputError(f"A work unit has the branch {quote(str(unit.branch))}, which is no part of its search.")


def _check_words(tiles: TileSet, factor: Factor, text: str) -> None:
    """Each kind needs one word, whose letters fit into its inflated edge, and fill it unless the word is open."""
    from .kernel.board import NO_DISTANCE, board_of

    board = board_of(tiles, factor)
    numbers = [kind.number for kind in tiles.kinds]
    words = text.split(".")
    if len(words) != len(numbers):
        raise InputError(f"A work unit needs {len(numbers)} breakdowns, and has {quote(text)}.")
    for number, word in zip(numbers, words, strict=True):
        head, is_open, tail = word.partition(OPEN)
        rest = board.side[number - 1]
        for edge in (*read_word(head), *read_word(tail)):
            rest = board.minus[rest, abs(edge) - 1] if abs(edge) in numbers and rest >= 0 else NO_DISTANCE
        if rest == NO_DISTANCE or (rest == board.free) == bool(is_open):
            raise InputError(f"A work unit has the breakdown {quote(word)}, which does not fit its edge.")


def _is_product(tiles: TileSet, factor: Factor, branch: Sequence[Any]) -> bool:
    """Whether a branch is a count as text, followed by regions. An empty region stands for the whole supertile."""
    times, *regions = branch
    if not (isinstance(times, str) and re.fullmatch("[0-9]{1,4000}", times)):
        return False
    return all(region == [] or _is_region(tiles, factor, region) for region in regions)


def _is_region(tiles: TileSet, factor: Factor, region: Any) -> bool:
    """Whether some numbers are the kernel's word of a closed polygon, followed by its stock."""
    from .kernel.board import UNLIMITED, board_of
    from .kernel.geometry import MAX_EDGES
    from .kernel.state import ANGLE_BITS

    board = board_of(tiles, factor)
    n = factor.n
    if not (isinstance(region, list) and _are_naturals(region) and 3 <= len(region) - board.bounds <= MAX_EDGES):
        return False
    size = len(region) - board.bounds
    edges = [divmod(symbol, 2**ANGLE_BITS) for symbol in region[:size]]
    if any(code >= board.codes or angle > 2 * n for code, angle in edges) or max(region[size:], default=0) > UNLIMITED:
        return False
    position, direction = 0j, 0
    for code, angle in edges:
        direction += n - angle
        position += cmath.rect(board.size[code], direction * math.pi / n)
    return direction == 2 * n and abs(position) < 1e-6


def _are_naturals(values: Sequence[Any]) -> bool:
    return all(type(value) is int and value >= 0 for value in values)
