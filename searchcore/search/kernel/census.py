"""The census: grow the breakdowns letter by letter, from both ends, while every prototile may still be filled.

A letter goes onto all sides of its kind at once, which is the paper's condition (3). The tree of letters is
searched depth first. `State.trail` is the path to the current node, and `Census.nodes` holds the branches
that leave this path and are still to be explored.

A census that has long been barren begins to look ahead. It then tries both ends of every word, and goes on where
the fewest letters survive. And it puts off a long proof until the other words have had their chance to fail quickly.
"""

from typing import Annotated, Any

from .board import NO_DISTANCE, Board
from .count import DEAD, FILLABLE, UNKNOWN, advance, begin
from .cuts import open_distance
from .fans import FIXED_CODES, opposite
from .jit import Ints, compiled, entry, inlined, spliced
from .state import Letter, State

MAX_NODES = 2**18
ALL_KINDS = -1
LOOKAHEAD_BUDGET = 200_000  # regions after which a lookahead takes the best end that it has seen

EXHAUSTED = 0
FOUND = 1  # The trail spells a class.
PAUSED = 2  # between two nodes, where stopping loses nothing
BUSY = 3  # in the middle of settling a prototile


class Node:
    """A branch of the tree of letters that is still to be explored."""

    letters: int  # the length of its trail
    letter: Letter  # the last of them
    unsettled: int  # a bit for each prototile that has all its words and may yet be dead, by area
    share: float  # of the whole search


class Census:
    """The stack of branches, and how much work probes and proofs may take."""

    probe_budget: int
    lookahead: bool
    patience: int  # the regions that a proof may take before a lookahead puts it off
    settling: bool
    settling_since: int  # `State.visited`
    size: int
    nodes: Annotated[Any, Node, MAX_NODES]


@entry
def plant(board: Board, state: State, census: Census, table: Ints, share: float) -> None:
    """Start from the trail."""
    census.size, census.settling = 0, False
    _offer(board, state, census, table, ALL_KINDS)
    census.nodes[0].share = share


@entry
def grow(board: Board, state: State, census: Census, table: Ints, budget: int) -> int:
    """Explore for about `budget` regions, or up to the next class."""
    limit = state.visited + budget
    while census.size:
        node, overdue = census.nodes[census.size - 1], census.settling
        state.letters = node.letters
        if node.letters:
            _copy(node.letter, state.trail[node.letters - 1])
        kind = _next_word(board, state)
        verdict = _settle(board, state, census, table, node, limit, kind < 0)
        if verdict == UNKNOWN:
            return BUSY
        census.size -= 1
        if verdict != DEAD and kind >= 0:
            _branch(board, state, census, table, kind, node.share)
        elif verdict != DEAD:
            return FOUND
        limit -= 1  # Nodes that die without a single region take time too.
        if overdue or state.visited >= limit:
            return PAUSED
    return EXHAUSTED


@inlined
def _copy(source: Letter, target: Letter) -> None:
    target.kind, target.at_tail, target.code, target.rest = source.kind, source.at_tail, source.code, source.rest


@spliced
def _settle(board: Board, state: State, census: Census, table: Ints, node: Node, limit: int, last: bool) -> int:
    """Decide the prototiles whose words are complete. With the `last` letter, however long it takes."""
    for rank in range(board.tiles):
        if node.unsettled >> rank & 1:
            if not census.settling:
                begin(board, state, board.by_area[rank], False)
                census.settling_since = state.visited
            verdict = advance(board, state, table, limit - state.visited)
            put_off = census.lookahead and not last and state.visited - census.settling_since >= census.patience
            census.settling = verdict == UNKNOWN and not put_off
            if verdict == DEAD or census.settling:
                return verdict
            node.unsettled ^= 1 << rank
    return FILLABLE


@compiled
def _next_word(board: Board, state: State) -> int:
    """The next unfinished word, or -1: of the smallest prototile, its shortest, its longest, then the third.

    The shortest has few spellings. The longest tends to lie on most other prototiles, in a special set on all,
    and each of them may kill its letters.
    """
    for rank in range(board.tiles):
        for side in (0, 2, 1):
            kind = board.sides[board.by_area[rank], side]
            if open_distance(board, state, kind) != board.free:
                return int(kind)
    return -1


@spliced
def _branch(board: Board, state: State, census: Census, table: Ints, kind: int, share: float) -> None:
    """Offer every next letter of a word, at its two ends in turn. A lookahead may find a better place."""
    if census.size + 2 * FIXED_CODES > MAX_NODES or state.letters == len(state.trail):
        raise MemoryError("The census went deeper than its stack allows.")
    first, lead, start = census.size, _lead(state, kind), state.visited
    _offer_letters(board, state, census, table, kind, lead > 0, FIXED_CODES + 1)
    for place in range(1, 2 * board.kinds if census.lookahead else 0):
        other, fewest = (kind - place // 2) % board.kinds, census.size - first
        if fewest <= 1 or state.visited - start > LOOKAHEAD_BUDGET:
            break
        if board.side[other] and open_distance(board, state, other) != board.free:
            _offer_letters(board, state, census, table, other, (lead > 0) != (place % 2 == 1), fewest)
            rivals = census.size - first - fewest
            census.size = first + min(fewest, rivals)
            for i in range(first, census.size if rivals < fewest else 0):
                census.nodes[i].unsettled = census.nodes[i + fewest].unsettled
                _copy(census.nodes[i + fewest].letter, census.nodes[i].letter)
    for i in range(first, census.size):
        census.nodes[i].share = share / (census.size - first)


@compiled
def _lead(state: State, kind: int) -> int:
    """How many more letters a word has at its head than at its tail."""
    lead = 0
    for i in range(state.letters):
        if state.trail[i].kind == kind:
            lead += -1 if state.trail[i].at_tail else 1
    return lead


@compiled
def _offer_letters(
    board: Board, state: State, census: Census, table: Ints, kind: int, at_tail: bool, most: int
) -> None:
    """Offer the letters at one end of a word, until `most` have survived.

    The word of a plain kind reads the same from both ends. So each letter at its head is answered at its tail at once,
    unless it is plain itself and stands in the middle.
    """
    plain, answer = not state.fans.arrowed >> 2 * kind & 1, -1
    if plain:
        at_tail = _lead(state, kind) > 0
        for i in range(state.letters if at_tail else 0):
            if state.trail[i].kind == kind and not state.trail[i].at_tail:
                answer = opposite(state.fans, state.trail[i].code)
    rest, first, letter = open_distance(board, state, kind), census.size, state.trail[state.letters]
    state.letters += 1
    # Letters of one case stand together: they share many regions, and so should go to one worker.
    for i in range(board.free - 1, -1, -1):
        code = 2 * (i % board.kinds) + i // board.kinds
        letter.kind, letter.at_tail, letter.code = kind, at_tail, code
        letter.rest = board.minus[rest, code >> 1]
        allowed = letter.rest != NO_DISTANCE and (code & 1 == 0 or opposite(state.fans, code) != code)
        if allowed and plain and at_tail:
            allowed = code == answer
        elif allowed and plain:
            middle = letter.rest == board.free
            allowed = (
                opposite(state.fans, code) == code if middle else board.minus[letter.rest, code >> 1] != NO_DISTANCE
            )
        if allowed and census.size - first < most:
            _offer(board, state, census, table, kind)
    state.letters -= 1


@compiled
def _offer(board: Board, state: State, census: Census, table: Ints, kind: int) -> None:
    """Add the trail as a node, unless a short probe kills a prototile that has a side of this kind."""
    node = census.nodes[census.size]
    node.unsettled = 0
    if census.lookahead and _next_word(board, state) < 0:
        kind = ALL_KINDS  # for the proofs that were put off
    for rank in range(board.tiles):
        tile = board.by_area[rank]
        touched, complete = kind == ALL_KINDS, True
        for side in range(3):
            touched |= board.sides[tile, side] == kind
            complete &= open_distance(board, state, board.sides[tile, side]) == board.free
        if touched:
            begin(board, state, tile, False)
            verdict = advance(board, state, table, census.probe_budget)
            if verdict == DEAD:
                return
            if verdict == UNKNOWN and complete:
                node.unsettled |= 1 << rank
    node.letters = state.letters
    if node.letters:
        _copy(state.trail[node.letters - 1], node.letter)
    census.size += 1
