"""What can be read off a region's word: where to branch, what its area holds, and its key in the memo."""

import numpy as np

from .board import CODE_BITS, MAX_WEIGHT, NO_DISTANCE, UNLIMITED, Board
from .fans import corner, opposite
from .geometry import wrap
from .jit import compiled, inlined, popcount, wrapped
from .state import Region, State, angle_of, code_of

TAG_BITS = 32


@inlined
def symbol_at(state: State, region: Region, i: int) -> int:
    """The symbol at a position from -size up to 2·size."""
    i = i + region.size if i < 0 else i - region.size if i >= region.size else i
    return int(state.symbols[region.start + i])


@inlined
def ban_missing(board: Board, state: State, region: Region) -> None:
    """Note which placements use a prototile that weighs more on some bound than the region does.

    Bans steer the branching, and so the order of results. Stored positions rest on an order in which dependent
    areas ban nothing, so there they serve only the probes, and `_keep` turns such a tile away once it is placed.
    """
    for code in range(board.free):
        state.banned[code] = 0
    if board.dependent and state.counting:
        return
    missing = 0
    for bound in range(board.bounds):
        stock = state.symbols[region.start + region.size + bound]
        missing |= board.heavier[bound, min(stock, MAX_WEIGHT)]
    while missing:
        tile = popcount(~missing & missing - 1)
        missing &= wrapped(missing - 1)
        for code in range(board.free):
            state.banned[code] |= state.fans.of_tile[tile, code]


@inlined
def fitting(board: Board, state: State, before: int, here: int, after: int, code: int) -> int:
    """The placements with the edge `code` at the start of the edge `here` that leave fans at their corners."""
    mask = state.fans.first[corner(board, angle_of(here), code_of(before), code)] & ~state.banned[code]
    if code_of(here) >= board.free:
        rest = board.minus[code_of(here), code >> 1]
        if rest != board.free:
            return 0 if rest == NO_DISTANCE else int(mask & state.fans.last[corner(board, board.n, code, rest)])
    return int(mask & state.fans.last[corner(board, angle_of(after), code, code_of(after))])


@inlined
def codes_on(board: Board, here: int) -> tuple[int, int]:
    """The range of the tile edges that might lie on an edge."""
    return (code_of(here), code_of(here) + 1) if code_of(here) < board.free else (0, board.free)


@compiled
def choose_branch(board: Board, state: State, region: Region) -> bool:
    """Find the edge that admits the fewest tiles. False if one admits none, so that the region is dead.

    Ties go to the sharpest corner and then by the word alone, so that equal regions are cut up alike.
    """
    ban_missing(board, state, region)
    best = 1 << 62
    before, here = symbol_at(state, region, -1), symbol_at(state, region, 0)
    for i in range(region.size):
        after = state.symbols[region.start + (i + 1 if i + 1 < region.size else 0)]
        if code_of(here) < board.free:
            options = popcount(fitting(board, state, before, here, after, code_of(here)))
        else:
            options = 0
            for code in range(board.free):
                options += popcount(fitting(board, state, before, here, after, code))
        if options == 0:
            return False
        sharp, blunt = min(angle_of(here), angle_of(after)), max(angle_of(here), angle_of(after))
        tie = (code_of(here) >> 1) + ((code_of(before) >> 1) + (code_of(after) >> 1) << 8)
        score = (((options << 8 | sharp) << 8 | blunt) << 20 | tie & 0xFFFFF) << 16 | i
        best = min(best, score)
        before, here = here, after
    region.branch, region.options = best & 0xFFFF, best >> 52
    return True


@compiled
def share_stock(board: Board, state: State, small: Region, large: Region) -> bool:
    """Divide between two regions the stock that both hold now. False if their areas rule out a filling.

    The smaller one's area fixes its stock, as λ² fixes M. Where floats cannot round safely, both get an
    unlimited stock: the memo outlives this cut, so a region's count may rest on nothing but its own area.
    """
    x, y, area = state.x, state.y, state.area
    for j in range(board.embeddings):
        x[j] = y[j] = area[j] = 0.0
    direction = letters = 0
    for i in range(small.size):
        here = state.symbols[small.start + i]
        direction = wrap(board, direction + board.n - angle_of(here))
        code = code_of(here)
        letters += board.letters[code]
        low, high = (code >> 1, (code >> 1) + 1) if code < board.free else (0, board.kinds)
        for k in range(low, high):
            for j in range(board.embeddings):
                size = board.spelling[code, k] * board.conjugate_size[k, j]
                dx, dy = size * board.conjugate_cos[direction, j], size * board.conjugate_sin[direction, j]
                area[j] += x[j] * dy - y[j] * dx
                x[j] += dx
                y[j] += dy
    error = board.area_rounding * letters * letters * letters
    if error >= 0.25:
        for bound in range(board.bounds):
            state.symbols[small.start + small.size + bound] = state.symbols[large.start + large.size + bound] = (
                UNLIMITED
            )
        return True
    for bound in range(board.bounds):
        estimate = 0.0
        for j in range(board.embeddings):
            estimate += board.stock_from_area[bound, j] * area[j]
        count = int(np.floor(estimate + 0.5))
        if abs(estimate - count) > error or not 0 <= count <= state.symbols[large.start + large.size + bound]:
            return False
        state.symbols[small.start + small.size + bound] = count
        state.symbols[large.start + large.size + bound] -= count
    return True


@compiled
def write_key(board: Board, state: State, region: Region) -> None:
    """Pack the word into the memo's key, from the branching edge on and towards its blunter end.

    That way copies of a region meet in the memo however they are moved, turned or reflected.
    """
    memo = state.memo
    here, after = symbol_at(state, region, region.branch), symbol_at(state, region, region.branch + 1)
    mirrored = angle_of(here) > angle_of(after) or (angle_of(here) == angle_of(after) and code_of(here) & 1)
    word, used, size = state.tag, TAG_BITS, 0
    for i in range(region.size):
        if mirrored:
            here = symbol_at(state, region, region.branch - i)
            angle, code, after = angle_of(after), code_of(here), here
            code = opposite(state.fans, code) if code < board.free else code
        else:
            here = symbol_at(state, region, region.branch + i)
            angle, code = angle_of(here), code_of(here)
        field, width = angle * (board.free + 1) + min(code, board.free), board.symbol_bits
        if code >= board.free:
            field, width = field | code << width, width + CODE_BITS
        if used + width > 64:
            memo.key[size] = wrapped(word)
            word, used, size = 0, 0, size + 1
        word |= field << used
        used += width
    memo.key[size] = wrapped(word)
    memo.key_size = size + 1
