"""Counting the fillings of a region, depth first on an explicit stack, so that it can pause at any point."""

from .board import Board
from .cuts import expand, outline
from .fans import tabulate
from .jit import Ints, compiled, entry, inlined, spliced
from .memo import recall, remember
from .naturals import Natural, add_product, set_one
from .regions import choose_branch, write_key
from .state import Frame, State

DEAD = 0
FILLABLE = 1
UNKNOWN = 2


@entry
def prepare(board: Board, state: State) -> None:
    """Get ready for the placements that have been listed."""
    tabulate(board, state.fans)


@entry
def begin(board: Board, state: State, supertile: int, counting: bool) -> None:
    """Start on a supertile with the trail's letters. Unless `counting`, the first filling ends the search."""
    state.counting = counting
    alive = outline(board, state, supertile)
    _reset(board, state)
    state.frames[0].end = alive


@compiled
def _reset(board: Board, state: State) -> None:
    """Start on region 0. Its count will be the total of frame 0."""
    root = state.frames[0]
    root.next, root.end, root.top = 0, 1, state.regions[0].size + board.bounds
    root.total.size = 0
    set_one(root.factor)
    set_one(state.one)
    state.depth = 0


@entry
def restart(board: Board, state: State) -> None:
    """Start counting the live region whose word and stock have been written to region 0."""
    state.counting = True
    choose_branch(board, state, state.regions[0])
    _reset(board, state)


@entry
def list_cuts(board: Board, state: State) -> None:
    """Put into frame 1 what each tile would leave of region 0."""
    _push(board, state, state.frames[0])


@entry
def advance(board: Board, state: State, table: Ints, budget: int) -> int:
    """Visit up to `budget` more regions: DEAD, FILLABLE, or UNKNOWN if there is more to do."""
    limit = state.visited + budget
    while True:
        frame = state.frames[state.depth]
        if frame.next >= frame.end or (frame.total.size and not state.counting):
            if state.depth == 0:
                return FILLABLE if frame.total.size else DEAD
            _leave(board, state, table, frame)
        elif state.regions[frame.next].size == 0:
            _deliver(state, frame, state.one)
        elif state.visited < limit:
            _enter(board, state, table, frame)
        else:
            return UNKNOWN


@spliced
def _enter(board: Board, state: State, table: Ints, parent: Frame) -> None:
    state.visited += 1
    region = state.regions[parent.next]
    # A forced tile is cheaper to place again than to look up.
    if region.options > 1:
        write_key(board, state, region)
        if recall(state.memo, table, state.counting, state.recalled):
            _deliver(state, parent, state.recalled)
            return
    _push(board, state, parent)


@spliced
def _push(board: Board, state: State, parent: Frame) -> None:
    state.depth += 1
    frame = state.frames[state.depth]
    frame.region, frame.visited = parent.next, state.visited
    frame.next = frame.end = parent.end
    frame.top, frame.total.size = parent.top, 0
    set_one(frame.factor)
    expand(board, state, frame)


@inlined
def _leave(board: Board, state: State, table: Ints, frame: Frame) -> None:
    region, work = state.regions[frame.region], state.visited - frame.visited
    if region.options > 1 and work > 0:
        write_key(board, state, region)
        remember(state.memo, table, state.counting or frame.total.size == 0, frame.total, work)
    state.depth -= 1
    _deliver(state, state.frames[state.depth], frame.total)


@compiled
def _deliver(state: State, frame: Frame, count: Natural) -> None:
    """Take the count of the frame's next region."""
    paired = state.regions[frame.next].paired
    frame.next += 1
    if not paired:
        if count.size:
            add_product(frame.total, frame.factor, count)
        set_one(frame.factor)
    elif count.size:
        frame.factor.size = 0
        add_product(frame.factor, state.one, count)
    else:
        frame.next += 1
