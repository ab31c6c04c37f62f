"""The finder's inner loops, compiled. They stand in one file, since numba's cache watches only a function's own.

An item is a candidate tile or letter, and covers some halves: half 2e is the left of edge e, and 2e + 1 its right.
Lists of lists are a pair of arrays: list i is `values[starts[i] : starts[i + 1]]`.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
F = TypeVar("F", bound=Callable[..., Any])

NONE = -1
ON_THE_SIDE = 1e-7  # A vertex that is wrongly let in or left out costs at most a rule: the verifier has the last word.


def _compiled(function: F) -> F:
    return cast(F, numba.njit(cache=True, fastmath=True, error_model="numpy")(function))


@_compiled
def grow(keys: Array, moves: Array, sides: Array, radius: float, most: int) -> tuple[Array, Array, Array, Array]:
    """The vertices that steps reach from V0 without leaving the supertile or the window, and the edges between them.

    Step s adds `keys[s]` to a vertex's key, and column s of `moves` to its place: x, y, and then internal space.
    Returns for each vertex its parent and the step from there, and as lists the steps that it has and where they lead.
    Nothing is returned if there are more than `most` vertices.
    """
    size, steps = moves.shape
    places, own, births = np.empty((most, size)), np.empty(most, np.int64), np.empty((most, 2), np.int32)
    starts, edges = np.empty(most + 1, np.int32), np.empty((4096, 2), np.int32)
    table, bits = np.full(2**12, NONE, np.int32), 12
    places[0], own[0], births[0], table[0] = 0, 0, NONE, 0
    norms, squares = (moves[2:] ** 2).sum(axis=0), np.empty(steps)
    vertices, count, vertex = 1, 0, 0
    while vertex < vertices:
        if count + steps > len(edges):
            edges = np.concatenate((edges, np.empty((len(edges) + steps, 2), np.int32)))
        if 2 * (vertices + steps) > len(table):
            bits += 2
            table = np.full(2**bits, NONE, np.int32)
            for other in range(vertices):
                table[_slot(table, bits, own, own[other])] = other
        starts[vertex], room = count, radius**2
        for step in range(steps):
            squares[step] = norms[step]
        for axis in range(2, size):
            along = places[vertex, axis]
            room -= along * along
            for step in range(steps):
                squares[step] += 2 * along * moves[axis, step]
        for step in range(steps):
            if squares[step] > room:
                continue
            x, y = places[vertex, 0] + moves[0, step], places[vertex, 1] + moves[1, step]
            if (
                min(y, sides[0, 0] * x + sides[0, 1] * y + sides[0, 2], sides[1, 0] * x + sides[1, 1] * y)
                < -ON_THE_SIDE
            ):
                continue
            slot = _slot(table, bits, own, own[vertex] + keys[step])
            if table[slot] == NONE:
                if vertices == most:
                    return births[:0], starts[:0], edges[:0, 0], edges[:0, 1]
                table[slot], own[vertices] = vertices, own[vertex] + keys[step]
                births[vertices, 0], births[vertices, 1] = vertex, step
                for axis in range(size):
                    places[vertices, axis] = places[vertex, axis] + moves[axis, step]
                vertices += 1
            edges[count, 0], edges[count, 1] = step, table[slot]
            count += 1
        vertex += 1
    starts[vertices] = count
    return births[:vertices].copy(), starts[: vertices + 1].copy(), edges[:count, 0].copy(), edges[:count, 1].copy()


@_compiled
def _slot(table: Array, bits: int, own: Array, key: int) -> int:
    slot = key >> 64 - bits & len(table) - 1
    while table[slot] != NONE and own[table[slot]] != key:
        slot = slot + 1 & len(table) - 1
    return slot


@_compiled
def coordinates(births: Array, vectors: Array) -> Array:
    """The coefficients of each vertex, from its parent and the step from there."""
    points = np.zeros((len(births), vectors.shape[1]), np.int32)
    for vertex in range(1, len(births)):
        for i in range(vectors.shape[1]):
            points[vertex, i] = points[births[vertex, 0], i] + vectors[births[vertex, 1], i]
    return points


@_compiled
def edge_at(starts: Array, steps: Array, vertex: int, step: int) -> int:
    """The edge that leaves a vertex by a step, or NONE."""
    low, high = starts[vertex], starts[vertex + 1]
    while low < high:
        middle = (low + high) // 2
        if steps[middle] < step:
            low = middle + 1
        else:
            high = middle
    return int(low) if low < starts[vertex + 1] and steps[low] == step else NONE


@_compiled
def lay(starts: Array, steps: Array, heads: Array, poses: Array, step_count: int) -> Array:
    """Every pose on three vertices, as a row: the pose, its V0 and its three halves.

    A row of `poses` has the steps to V1 and V2, and for each side its tail, its step, and 1 for a tile on its right.
    """
    tiles, count = np.empty((4096, 5), np.int32), 0
    leads, corners = np.full(step_count, NONE, np.int32), np.empty(3, np.int32)
    for vertex in range(len(starts) - 1):
        if count + len(poses) > len(tiles):
            tiles = np.concatenate((tiles, np.empty((len(tiles) + len(poses), 5), np.int32)))
        for edge in range(starts[vertex], starts[vertex + 1]):
            leads[steps[edge]] = heads[edge]
        for pose in range(len(poses)):
            corners[0], corners[1], corners[2] = vertex, leads[poses[pose, 0]], leads[poses[pose, 1]]
            whole = corners[1] != NONE and corners[2] != NONE
            for side in range(3 if whole else 0):
                edge = edge_at(starts, steps, corners[poses[pose, 2 + 3 * side]], poses[pose, 3 + 3 * side])
                tiles[count, 2 + side] = 2 * edge + poses[pose, 4 + 3 * side]
                whole &= edge != NONE
            tiles[count, 0], tiles[count, 1] = pose, vertex
            count += whole
        for edge in range(starts[vertex], starts[vertex + 1]):
            leads[steps[edge]] = NONE
    return tiles[:count]


@_compiled
def by_half(starts: Array, halves: Array, alive: Array, half_count: int) -> tuple[Array, Array]:
    """For each half, the living items that cover it."""
    firsts = np.zeros(half_count + 2, np.int32)
    for item in range(len(alive)):
        for i in range(starts[item], starts[item + 1] if alive[item] else 0):
            firsts[halves[i] + 2] += 1
    for half in range(half_count):
        firsts[half + 2] += firsts[half + 1]
    items = np.empty(firsts[-1], np.int32)
    for item in range(len(alive)):
        for i in range(starts[item], starts[item + 1] if alive[item] else 0):
            items[firsts[halves[i] + 1]] = item
            firsts[halves[i] + 1] += 1
    return firsts[:-1], items


@_compiled
def prune(starts: Array, halves: Array, half_count: int) -> Array:
    """Which items stay, when each that has an edge with nothing on its other side goes, until nothing changes."""
    alive = np.ones(len(starts) - 1, np.bool_)
    firsts, items = by_half(starts, halves, alive, half_count)
    left, empty, size = firsts[1:] - firsts[:-1], np.empty(half_count, np.int32), 0
    for half in range(half_count):
        if left[half] == 0 and left[half ^ 1]:
            empty[size], size = half, size + 1
    while size:
        size -= 1
        other = empty[size] ^ 1
        for i in range(firsts[other], firsts[other + 1]):
            item = items[i]
            for k in range(starts[item], starts[item + 1] if alive[item] else 0):
                left[halves[k]] -= 1
                if left[halves[k]] == 0 and left[halves[k] ^ 1]:
                    empty[size], size = halves[k], size + 1
            alive[item] = False
    return alive


@_compiled
def number(firsts: Array, items: Array, alive: Array) -> Array:
    """A variable for each living item, from 1. Two that are alone on the two sides of an edge share theirs."""
    roots = np.arange(len(alive), dtype=np.int32)
    for half in range(0, len(firsts) - 1, 2):
        if firsts[half + 1] - firsts[half] == 1 and firsts[half + 2] - firsts[half + 1] == 1:
            one, other = _root(roots, items[firsts[half]]), _root(roots, items[firsts[half + 1]])
            roots[max(one, other)] = min(one, other)
    variables, count = np.zeros(len(alive), np.int32), 0
    for item in range(len(alive)):
        if alive[item] and roots[item] == item:
            count += 1
            variables[item] = count
        elif alive[item]:
            variables[item] = variables[_root(roots, item)]
    return variables


@_compiled
def _root(roots: Array, item: int) -> int:
    while roots[item] != item:
        roots[item] = roots[roots[item]]
        item = roots[item]
    return item


@_compiled
def edge_clauses(firsts: Array, variables: Array) -> tuple[Array, Array]:
    """Each half has at most one item, and has one if the other half of its edge does. `variables` are by half."""
    sizes = firsts[1:] - firsts[:-1]
    pairs = clauses = literals = 0
    for half in range(len(sizes)):
        pairs += sizes[half] * (sizes[half] - 1) // 2
        clauses, literals = clauses + sizes[half], literals + sizes[half] * (1 + sizes[half ^ 1])
    starts, values = np.zeros(pairs + clauses + 1, np.int64), np.empty(2 * pairs + literals, np.int32)
    count = 0
    for half in range(len(sizes)):
        for i in range(firsts[half], firsts[half + 1]):
            for k in range(firsts[half], i):
                values[starts[count]], values[starts[count] + 1] = -variables[i], -variables[k]
                starts[count + 1], count = starts[count] + 2, count + 1
            end, needed = starts[count] + 1, True
            values[end - 1] = -variables[i]
            for k in range(firsts[half ^ 1], firsts[(half ^ 1) + 1]):
                values[end], end, needed = variables[k], end + 1, needed and variables[k] != variables[i]
            if needed:
                starts[count + 1], count = end, count + 1
    return starts[: count + 1], values[: starts[count]]


@_compiled
def stars(
    starts: Array, steps: Array, heads: Array, shift: int, firsts: Array, items: Array, poses: Array, wanted: Array
) -> Array:
    """Each place of a vertex star among the living tiles of one supertile, as a row of its tiles.

    The supertile's halves begin at `shift`, and `poses` are by item. A row of `wanted` gives a tile of the star: its
    pose, the step from the centre to the tail of one of its sides or NONE, that side's step, and 1 for its right.
    """
    found, count = np.empty((16, len(wanted)), np.int32), 0
    for vertex in range(len(starts) - 1):
        if count == len(found):
            found = np.concatenate((found, found))
        whole = True
        for i in range(len(wanted)):
            edge = edge_at(starts, steps, vertex, wanted[i, 2] if wanted[i, 1] == NONE else wanted[i, 1])
            if edge != NONE and wanted[i, 1] != NONE:
                edge = edge_at(starts, steps, heads[edge], wanted[i, 2])
            half, whole = shift + 2 * edge + wanted[i, 3], False
            for k in range(firsts[half], firsts[half + 1]) if edge != NONE else range(0, 0):
                if poses[items[k]] == wanted[i, 0]:
                    found[count, i], whole = items[k], True
            if not whole:
                break
        count += whole
    return found[:count]
