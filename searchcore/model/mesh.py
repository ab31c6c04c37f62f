"""The half-edge mesh: which faces meet, for faces with any number of sides. It knows no coordinates.

A *face* is a polygon whose corners are listed anticlockwise. Its side i runs from corner i to corner i + 1, and its
last side back to corner 0, so a face lies on the left of each of its sides. A corner may have a straight angle: the
chair, whose long sides meet two tiles each, has eight.

A *side* is a half-edge. The sides of a mesh are numbered face by face, so face f has the sides from `starts[f]` on. A
side also stands for the corner at which it starts. What else is known of sides or corners, such as their marks, angles
or places, is kept by the caller, in arrays with an entry for each side.

A side runs from its *tail* to its *tip*, which are numbers of vertices. Its *twin* is the side that runs along the
same edge the other way. A side without a twin lies on the *rim*, and its entry among the twins is NONE. So faces meet
only along whole edges.

Questions take and return many sides or faces at once, as arrays. Only `loop`, `fan`, `stars` and `walk` go side by
side in Python, so they suit a supertile and not a million tiles.

Faces that overlap are allowed, because a faulty rule is drawn too. If several sides run from one vertex to another,
only the first can have a twin, and `repeats` lists the others.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..progress import checkpoint
from .tiles import Integers

NONE = -1  # in place of a side, a face or a vertex


class Bonds(NamedTuple):
    """Edges, each once, by the first and the last of the sides that lie on them."""

    first: Integers
    last: Integers

    @property
    def shared(self) -> NDArray[np.bool_]:
        """For each edge, whether more than one side lies on it."""
        return np.asarray(self.first != self.last)


class Walk(NamedTuple):
    """Faces in the order in which a walk reaches them. The first has an entry, but no parent and no way."""

    entries: Integers  # the side by which each face is entered
    parents: Integers  # the position in the walk of the face from which it is entered
    ways: Integers  # how many sides lie between the parent's entry and the side that leads here


class Mesh:
    """Faces whose numbers of sides are `sizes`. Give the `tails` of all sides or their `twins`, and the other follows.

    Here a square has a triangle on its side 2, which runs from vertex 2 to vertex 3.

    >>> house = Mesh.of([[0, 1, 2, 3], [3, 2, 4]])
    >>> house.twins.tolist()
    [-1, -1, 4, -1, 2, -1, -1]
    >>> house.neighbours(house.sides_of(np.array([1]))).tolist()
    [0, -1, -1]
    """

    def __init__(self, sizes: Integers, *, tails: Integers | None = None, twins: Integers | None = None) -> None:
        self.sizes = sizes
        # Where all faces have one size, arithmetic replaces the tables, which are large for a million faces.
        self._size = int(sizes[0]) if len(sizes) and (sizes == sizes[0]).all() else None
        if tails is not None:
            self.tails = tails
        if twins is not None:
            self.twins = twins

    @staticmethod
    def of(faces: Sequence[Sequence[int]]) -> Mesh:
        """Return the mesh of faces that are given by the numbers of their vertices."""
        sizes = np.array([len(face) for face in faces], np.int64)
        return Mesh(sizes, tails=np.array([vertex for face in faces for vertex in face], np.int64))

    @cached_property
    def starts(self) -> Integers:
        """For each face, its first side."""
        return starts_of(self.sizes)

    @property
    def sides(self) -> Integers:
        """All sides, in order."""
        return np.arange(self._size * len(self.sizes) if self._size else self.sizes.sum())

    @cached_property
    def tails(self) -> Integers:
        """For each side, the vertex at which it starts.

        Where only twins were given, corners share a vertex if they are linked across edges. So two faces that touch
        only in a point have different vertices there.
        """
        inner = np.flatnonzero(self.twins != NONE)
        # The side that follows a twin starts at the same vertex.
        onward = self.following(self.twins[inner])
        least = _least_linked(len(self.twins), np.append(inner, onward), np.append(onward, inner))
        return np.unique(least, return_inverse=True)[1]

    @cached_property
    def twins(self) -> Integers:
        """For each side, the side that runs along the same edge the other way, or NONE on the rim."""
        return self._twins_among(self.sides)

    @cached_property
    def tips(self) -> Integers:
        """For each side, the vertex at which it ends."""
        if self._size:
            return np.roll(self.tails.reshape(-1, self._size), -1, axis=1).ravel()
        return self.tails[self.following(self.sides)]

    def ends(self, sides: Integers) -> Integers:
        """Return a row for each of some sides, with its tail and its tip."""
        return np.column_stack([self.tails[sides], self.tips[sides]])

    def faces(self, sides: Integers) -> Integers:
        """Return the faces to which some sides belong."""
        return sides // self._size if self._size else self._owners[sides]

    def sides_of(self, faces: Integers) -> Integers:
        """Return all sides of some faces, face by face."""
        if self._size:
            return (self._size * faces[:, None] + np.arange(self._size)).ravel()
        return ranges(self.starts[faces], self.sizes[faces])

    def following(self, sides: Integers, steps: int = 1) -> Integers:
        """Return the sides so many steps further round their faces: anticlockwise, or clockwise if `steps` < 0."""
        positions, sizes = self._positions(sides)
        if self._size:
            own = np.arange(self._size)
            return sides + ((own + steps) % self._size - own)[positions]
        return sides - positions + (positions + steps) % sizes

    def neighbours(self, sides: Integers) -> Integers:
        """Return the faces across some sides, with NONE on the rim. These links make the dual graph."""
        twins = self.twins[sides]
        if self._size:
            return twins // self._size  # This rounds down, so NONE stays NONE.
        return np.where(twins == NONE, NONE, self.faces(twins))

    def bonds(self, sides: Integers, backward: NDArray[np.bool_] | None = None) -> Bonds:
        """Return the edges on which some sides lie, sorted by the vertex at their start and then by that at their end.

        An edge starts at its lower vertex, so it does not matter here which way round a face is listed. To give the
        edges directions of your own, say which sides run `backward`. Two sides that disagree then count as two edges.

        >>> house = Mesh.of([[0, 1, 2, 3], [3, 2, 4]])
        >>> bonds = house.bonds(house.sides)
        >>> bonds.first.tolist(), bonds.last.tolist()
        ([0, 3, 1, 2, 5, 6], [0, 3, 1, 4, 5, 6])
        """
        first, last = _first_and_last(self._edge_keys(sides, backward))
        return Bonds(sides[first], sides[last])

    def edge_numbers(self) -> Integers:
        """Return for each side the position of its edge among `bonds(sides)`, whichever way round its face runs."""
        return np.unique(self._edge_keys(self.sides, None), return_inverse=True)[1]

    def repeats(self) -> tuple[Integers, Integers]:
        """Return the sides that have the tail and the tip of an earlier side, and for each the first such side."""
        sides = self.sides
        keys = self._edge_keys(sides, np.zeros(len(sides), np.bool_))
        _, firsts, which = np.unique(keys, return_index=True, return_inverse=True)
        repeated = np.flatnonzero(firsts[which] != sides)
        return repeated, firsts[which[repeated]]

    @property
    def rim(self) -> Integers:
        """The sides that have no twin, in order."""
        return np.flatnonzero(self.twins == NONE)

    def along_rim(self, sides: Integers) -> Integers:
        """Return the side of the rim that comes after each of these sides of the rim.

        It is found by turning round the tip through the faces. So where two parts of a mesh touch at a vertex alone,
        each keeps its own rim.
        """
        onward = self.following(sides)
        turning = np.flatnonzero(self.twins[onward] != NONE)
        while len(turning):
            onward[turning] = self.following(self.twins[onward[turning]])
            turning = turning[self.twins[onward[turning]] != NONE]
        return onward

    def loop(self, side: int) -> list[int]:
        """Return the closed path along the rim that begins with this side of the rim. The faces lie on its left.

        >>> house = Mesh.of([[0, 1, 2, 3], [3, 2, 4]])
        >>> house.tails[house.loop(0)].tolist()
        [0, 1, 2, 4, 3]
        """
        onward = self._onward
        path = [side]
        while onward[path[-1]] != side:
            path.append(onward[path[-1]])
        return path

    def fan(self, side: int) -> list[int]:
        """Return the sides that leave one vertex, anticlockwise from this side, up to the rim or once round."""
        turned = self._turned
        spokes = [side]
        while turned[spokes[-1]] not in (NONE, side):
            spokes.append(turned[spokes[-1]])
        return spokes

    def stars(self) -> list[list[int]]:
        """Return the fan round each vertex that faces surround. Each is a cell of the dual complex.

        >>> wheel = Mesh.of([[0, 1, 2], [0, 2, 3], [0, 3, 1]])
        >>> wheel.stars()
        [[0, 3, 6]]
        """
        # A fan that is not closed begins with a side of the rim.
        seen = {spoke for side in self.rim.tolist() for spoke in self.fan(side)}
        stars = []
        for side in range(len(self.twins)):
            if side not in seen:
                stars.append(self.fan(side))
                seen.update(stars[-1])
        return stars

    def collar(self, faces: Integers, radius: int) -> Integers:
        """Return the faces that at most `radius` steps across edges reach from some faces, by ascending number."""
        reached = np.zeros(len(self.sizes), np.bool_)
        reached[faces] = True
        for _ in range(radius):
            checkpoint()
            beyond = self.neighbours(self.sides_of(faces))
            faces = np.unique(beyond[(beyond != NONE) & ~reached[beyond]])
            reached[faces] = True
        return np.flatnonzero(reached)

    def walk(self, side: int, sense: int = 1) -> Walk:
        """Walk breadth first from a side of the rim. The order does not depend on how faces or sides are numbered.

        Each face is left by its other sides in turn: anticlockwise if `sense` is 1, and clockwise if it is -1.
        """
        entries = np.array(self._breadth_first(side, sense))
        positions = np.empty(len(self.sizes), np.int64)
        positions[self.faces(entries)] = np.arange(len(entries))
        exits = self.twins[entries[1:]]
        parents = positions[self.faces(exits)]
        steps = sense * (exits - entries[parents]) % self.sizes[self.faces(exits)]
        return Walk(entries, parents, steps - 1)

    def first_connected(self, order: Integers) -> Integers:
        """Return for each face the first face in `order` to which steps across edges lead. `order` has all faces."""
        ranks = np.empty_like(order)
        ranks[order] = np.arange(len(order))
        inner = np.flatnonzero(self.twins != NONE)
        least = _least_linked(len(order), ranks[self.faces(inner)], ranks[self.faces(self.twins[inner])])
        return order[least[ranks]]

    def first_sharing(self, labels: Integers) -> Integers:
        """Return for each face the first face of its group, where faces with a label in common are in one group.

        Each side has a label. With `tails`, faces hang together by their corners, and with `edge_numbers()` by edges.
        """
        _, firsts, which = np.unique(labels, return_index=True, return_inverse=True)
        faces = self.faces(self.sides)
        others = faces[firsts[which]]
        return _least_linked(len(self.sizes), np.append(faces, others), np.append(others, faces))

    def joined_along(self, sides: Integers) -> Mesh:
        """Return a mesh of the same faces, which hang together only where both sides of an edge are among these.

        Its connected parts are the joined tiles: `first_connected` tells them apart, and its rim is their outlines.

        >>> strip = Mesh.of([[0, 1, 2], [2, 1, 3], [2, 3, 4]])
        >>> strip.joined_along(np.array([1, 3])).first_connected(np.arange(3)).tolist()
        [0, 0, 2]
        """
        return Mesh(self.sizes, tails=self.tails, twins=self._twins_among(sides))

    def only(self, faces: Integers) -> Mesh:
        """Return the mesh of some faces, in this order. Its sides are `sides_of(faces)`, and its vertices are new."""
        sides = self.sides_of(faces)
        renumbered = np.full(len(self.twins) + 1, NONE)  # The extra last entry is the one that NONE picks.
        renumbered[sides] = np.arange(len(sides))
        return Mesh(self.sizes[faces], twins=renumbered[self.twins[sides]])

    def mirrored(self) -> tuple[Mesh, Integers]:
        """Return the mirror image, and for each side its image there. Each face keeps its first corner.

        The image of a side runs the other way, so that its face is on the left again. Mirroring twice gives it back.
        """
        sides = self.sides
        positions, sizes = self._positions(sides)
        images = (sides - positions) + (sizes - 1 - positions)
        twins = self.twins[images]
        return Mesh(self.sizes, twins=np.where(twins == NONE, NONE, images[twins])), images

    @cached_property
    def _owners(self) -> Integers:
        """For each side, its face."""
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    @cached_property
    def _onward(self) -> dict[int, int]:
        """For each side of the rim, the next."""
        rim = self.rim
        return dict(zip(rim.tolist(), self.along_rim(rim).tolist(), strict=True))

    @cached_property
    def _turned(self) -> list[int]:
        """For each side, the next that leaves its tail anticlockwise: the twin of the side before it, or NONE."""
        return list(self.twins[self.following(self.sides, -1)].tolist())

    def _breadth_first(self, side: int, sense: int) -> list[int]:
        """Return the entries of `walk`."""
        following = self.following(self.sides, sense).tolist()
        twins = self.twins.tolist()
        neighbours = self.neighbours(self.sides).tolist()
        entries = [side]
        # The extra last entry is the one that NONE picks, so the walk never leaves over the rim.
        seen = [False] * len(self.sizes) + [True]
        seen[int(self.faces(np.array(side)))] = True
        for entry in entries:  # The list grows meanwhile.
            leaving = following[entry]
            while leaving != entry:
                if not seen[neighbours[leaving]]:
                    seen[neighbours[leaving]] = True
                    entries.append(twins[leaving])
                leaving = following[leaving]
        return entries

    def _positions(self, sides: Integers) -> tuple[Integers, Integers | int]:
        """Return the position of each side in its face, and the size of that face."""
        if self._size:
            return sides - self._size * self.faces(sides), self._size  # numpy's % is several times slower
        faces = self.faces(sides)
        return sides - self.starts[faces], self.sizes[faces]

    def _edge_keys(self, sides: Integers, backward: NDArray[np.bool_] | None) -> Integers:
        """Return a number for the edge of each side, with its start and its end as the two digits."""
        tips = self.tips[sides]
        tails = self.tails[sides]
        if backward is None:
            backward = tails > tips
        base = np.int64(self.tails.max(initial=0)) + 1
        keys = np.where(backward, tips, tails) * base
        keys += np.where(backward, tails, tips)
        return keys

    def _twins_among(self, sides: Integers) -> Integers:
        """Return the twins that result if only these sides may have one."""
        backward = self.tails[sides] > self.tips[sides]
        # Sorted by edge and then by direction, a side comes right before its twin.
        keys = 2 * self._edge_keys(sides, backward) + backward
        firsts, _ = _first_and_last(keys)
        edges = keys[firsts] // 2
        paired = np.flatnonzero(edges[:-1] == edges[1:])
        rising = sides[firsts[paired]]
        falling = sides[firsts[paired + 1]]
        twins = np.full(len(self.tails), NONE)
        twins[rising] = falling
        twins[falling] = rising
        return twins


def starts_of(sizes: Integers) -> Integers:
    """Return where runs of these sizes start, if they follow each other from 0."""
    return np.asarray(np.cumsum(sizes) - sizes)


def ranges(starts: Integers, sizes: Integers) -> Integers:
    """Return the runs of consecutive numbers with these starts and sizes, one after the other.

    >>> ranges(np.array([7, 2]), np.array([2, 3])).tolist()
    [7, 8, 2, 3, 4]
    """
    return np.asarray(np.repeat(starts - starts_of(sizes), sizes) + np.arange(sizes.sum()))


def _first_and_last(keys: Integers) -> tuple[Integers, Integers]:
    """Return the first and the last position of each different key, by ascending key."""
    order = np.argsort(keys, kind="stable")
    keys = keys[order]
    # Entry i says whether a run of equal keys ends before position i, and so whether one starts there.
    breaks = np.ones(len(keys) + 1, np.bool_)
    breaks[1:-1] = keys[1:] != keys[:-1]
    return order[breaks[:-1]], order[breaks[1:]]


def _least_linked(count: int, nodes: Integers, others: Integers) -> Integers:
    """Return for each node of a graph the least node that is connected to it. Give each link in both directions."""
    least = np.arange(count)
    while (least[nodes] != least[others]).any():
        np.minimum.at(least, nodes, least[others])
        least = least[least]  # This shortcut spares most rounds in a long chain.
    return least
