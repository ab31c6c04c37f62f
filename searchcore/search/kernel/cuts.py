"""Making regions: a whole supertile, and what remains of a region when one tile is cut off."""

from .board import NO_DISTANCE, Board
from .fans import MAX_PLACEMENTS, Placement, opposite
from .geometry import CLEAR, MAX_EDGES, MISFIT, distance_to_apex, extend, fit, wrap
from .jit import compiled, inlined, popcount, spliced, wrapped
from .regions import ban_missing, choose_branch, codes_on, fitting, share_stock, symbol_at
from .state import MAX_REGIONS, MAX_SYMBOLS, Frame, Region, State, angle_of, code_of, symbol


@compiled
def open_distance(board: Board, state: State, kind: int) -> int:
    """What the trail leaves open of a word."""
    for i in range(state.letters - 1, -1, -1):
        if state.trail[i].kind == kind:
            return int(state.trail[i].rest)
    return int(board.side[kind])


@compiled
def outline(board: Board, state: State, supertile: int) -> bool:
    """Make region 0 a supertile, from V0 on, with the trail's letters on its sides. False if it is dead."""
    region = state.regions[0]
    region.start = region.size = 0
    region.paired = False
    for vertex in range(3):
        side = (vertex + 2) % 3
        kind, backwards = board.sides[supertile, side], state.fans.backwards[supertile, side] != 0
        first = region.size
        _append_letters(board, state, region, kind, backwards, backwards, 1)
        rest = open_distance(board, state, kind)
        if rest != board.free:
            _append(state, region, board.n, rest)
        _append_letters(board, state, region, kind, not backwards, backwards, -1)
        state.symbols[first] = symbol(board.angles[supertile, vertex], code_of(state.symbols[first]))
    for bound in range(board.bounds):
        state.symbols[region.size + bound] = board.stock[supertile, bound]
    return choose_branch(board, state, region)


@compiled
def _append_letters(
    board: Board, state: State, region: Region, kind: int, at_tail: bool, backwards: bool, order: int
) -> None:
    """The letters at one end of a word: from the corner inwards if `order` is 1, outwards if it is -1."""
    for i in range(state.letters):
        letter = state.trail[i if order > 0 else state.letters - 1 - i]
        if letter.kind == kind and letter.at_tail == at_tail:
            _append(state, region, board.n, opposite(state.fans, letter.code) if backwards else letter.code)


@inlined
def _append(state: State, region: Region, angle: int, code: int) -> None:
    state.symbols[region.start + region.size] = symbol(angle, code)
    region.size += 1


@compiled
def expand(board: Board, state: State, frame: Frame) -> None:
    """Try each tile on the branching edge of the frame's region, and list what the live ones leave."""
    region = state.regions[frame.region]
    room = region.options * (region.size + 2 * board.bounds + 4)
    if frame.top + room > MAX_SYMBOLS or frame.end + 2 * MAX_PLACEMENTS > MAX_REGIONS or region.size > MAX_EDGES:
        raise MemoryError("The search went deeper than its stack allows.")
    _lay_out(board, state, region)
    before, here = symbol_at(state, region, region.branch - 1), symbol_at(state, region, region.branch)
    after = symbol_at(state, region, region.branch + 1)
    low, high = codes_on(board, here)
    for code in range(low, high):
        ban_missing(board, state, region)
        mask = fitting(board, state, before, here, after, code)
        while mask:
            _cut(board, state, frame, state.fans.on_edge[code, popcount(~mask & mask - 1)])
            mask &= wrapped(mask - 1)


@inlined
def _lay_out(board: Board, state: State, region: Region) -> None:
    polygon = state.polygon
    polygon.size = region.size
    direction = letters = 0
    for i in range(region.size):
        here = symbol_at(state, region, region.branch + i)
        if i:
            direction = wrap(board, direction + board.n - angle_of(here))
        polygon.vertices[i].angle = angle_of(here)
        extend(board, polygon, i + 1, i, code_of(here), direction)
        letters += board.letters[code_of(here)]
    polygon.margin = board.rounding * (region.size + 3)
    # Two vertices are at most half of the boundary apart.
    polygon.slack = board.trusted - (letters + 4) // 2


@spliced
def _cut(board: Board, state: State, frame: Frame, placement: int) -> None:
    """Add to the frame what one tile leaves: nothing, one region, or two where its apex touches."""
    polygon, tile = state.polygon, state.fans.placements[placement]
    touch = fit(board, polygon, tile)
    if touch == MISFIT:
        return
    first, second = state.regions[frame.end], state.regions[frame.end + 1]
    # The two edges of the tile that become boundary are travelled the other way now.
    rq, pr = opposite(state.fans, tile.qr), opposite(state.fans, tile.rp)
    at_p, at_r = polygon.vertices[0].angle - tile.at_p, board.n - tile.at_p - tile.at_q
    first.start, first.size, first.from_apex, second.size = frame.top, 0, True, 0
    if touch == CLEAR:
        _append(state, first, 2 * board.n - at_r, rq)
        _append_from_q(board, state, first, tile, polygon.size)
        _append(state, first, at_p, pr)
    else:
        head = tail = polygon.vertices[touch + 1].code
        angle, arriving = polygon.vertices[touch].angle, polygon.vertices[touch].direction
        if polygon.inside:
            angle, arriving = board.n, polygon.vertices[touch + 1].direction
            head = distance_to_apex(board, polygon, touch, arriving)
            tail = distance_to_apex(board, polygon, touch + 1, wrap(board, arriving + board.n))
            if head == NO_DISTANCE or tail == NO_DISTANCE:
                return
        near = wrap(board, arriving + board.n - (2 * board.n - tile.at_q))
        _append(state, first, near, rq)
        _append_from_q(board, state, first, tile, touch + polygon.inside)
        if polygon.inside:
            last = first.start + first.size - 1
            state.symbols[last] = symbol(angle_of(state.symbols[last]), head)
        second.start, second.from_apex = first.start + first.size + board.bounds, False
        _append(state, second, at_p, pr)
        _append(state, second, angle - near - at_r, tail)
        _append_edges(state, second, touch + 1, polygon.size)
    top = (second.start + second.size if second.size else first.start + first.size) + board.bounds
    if _close(board, state, first) and _close(board, state, second) and _keep(board, state, frame, placement):
        frame.top = top


@inlined
def _append_from_q(board: Board, state: State, region: Region, tile: Placement, stop: int) -> None:
    """The old boundary from the tile's Q up to the vertex `stop`."""
    base, first = state.polygon.vertices[1].code, region.start + region.size
    if base >= board.free and board.minus[base, tile.pq >> 1] != board.free:
        _append(state, region, board.n, board.minus[base, tile.pq >> 1])
    _append_edges(state, region, 1, stop)
    state.symbols[first] -= tile.at_q


@inlined
def _append_edges(state: State, region: Region, start: int, stop: int) -> None:
    vertices, offset = state.polygon.vertices, region.start + region.size - start
    for i in range(start, stop):
        state.symbols[offset + i] = symbol(vertices[i].angle, vertices[i + 1].code)
    region.size += stop - start


@inlined
def _close(board: Board, state: State, region: Region) -> bool:
    """A region of two edges is one edge seen from both sides: it vanishes, if their kinds and arrows agree."""
    if region.size != 2:
        return True
    region.size = 0
    old = code_of(state.symbols[region.start + 1])
    return old >= board.free or old == opposite(state.fans, code_of(state.symbols[region.start]))


@inlined
def _keep(board: Board, state: State, frame: Frame, placement: int) -> bool:
    """Give the two regions past the frame's end their stock, and add them to it if they live."""
    parent, first, second = state.regions[frame.region], state.regions[frame.end], state.regions[frame.end + 1]
    if second.size and (first.size == 0 or second.size < first.size):
        first.start, second.start = second.start, first.start
        first.size, second.size = second.size, first.size
        first.from_apex, second.from_apex = False, True
    first.paired, second.paired = second.size > 0, False
    pieces, tile = 1 + first.paired, state.fans.placements[placement].tile
    for i in range(pieces):
        piece = state.regions[frame.end + i]
        piece.placement, stock = placement, piece.start + piece.size
        for bound in range(board.bounds):
            left = state.symbols[parent.start + parent.size + bound] - board.weights[tile, bound]
            if left < 0:
                return False
            state.symbols[stock + bound] = left
    if first.paired and not share_stock(board, state, first, second):
        return False
    for i in range(pieces):
        piece = state.regions[frame.end + i]
        if piece.size and not choose_branch(board, state, piece):
            return False
    frame.end += pieces
    return True
