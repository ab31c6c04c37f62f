"""Regions out of the kernel and back into it, and what a count that is broken off has left to do."""

from collections.abc import Iterator, Sequence

from .kernel import count
from .kernel.board import Board
from .kernel.jit import Ints
from .kernel.naturals import to_int
from .kernel.state import State
from .runtime.switching import load

Symbols = list[int]  # a region's word, then its stock


def take(board: Board, state: State, number: int) -> Ints:
    """A copy of a region's word and stock."""
    start, size = int(state.regions[number].start), int(state.regions[number].size)
    symbols: Ints = state.symbols[start : start + size + board.bounds].copy()
    return symbols


def put(board: Board, state: State, symbols: Ints | Symbols) -> None:
    """Make it region 0, and get ready to count it."""
    state.symbols[: len(symbols)] = symbols
    state.regions[0].start, state.regions[0].size, state.regions[0].paired = 0, len(symbols) - board.bounds, False
    load(count.restart)(board, state)


def unexplored(
    board: Board, state: State, times: int, waiting: Sequence[Symbols]
) -> list[tuple[float, int, list[Symbols]]]:
    """Terms that add up to the count in hand, multiplied by `times` and by the counts of the `waiting` regions.

    A term is its share of the work, a factor, and regions whose counts multiply. They must be counted in this
    order and up to the first zero: a second piece's stock is sure to be right only if the first can be filled.
    """
    terms: list[tuple[float, int, list[Symbols]]] = []
    share, first = 1.0, 0
    for depth in range(state.depth + 1):
        frame = state.frames[depth]
        share /= sum(not state.regions[i].paired for i in range(first, frame.end))
        here, *later = _cuts(board, state, int(frame.next), int(frame.end))
        level = [(0.0, times * total, [*waiting])] if (total := to_int(frame.total)) else []
        terms[:0] = level + [(share, times, [*cut, *waiting]) for cut in later]
        times, first = times * to_int(frame.factor), int(frame.end)
        waiting = [*(here if depth == state.depth else here[1:]), *waiting]  # The next frame counts the first.
    return [(share, times, [*waiting]), *terms]


def _cuts(board: Board, state: State, start: int, end: int) -> Iterator[list[Symbols]]:
    """What each tile leaves: no region, one or two."""
    cut: list[Symbols] = []
    for number in range(start, end):
        cut += [take(board, state, number).tolist()] if state.regions[number].size else []
        if not state.regions[number].paired:
            yield cut
            cut = []
