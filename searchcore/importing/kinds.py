"""From sound choices to a rule: which sides are of one kind, and which kinds are plain."""

from collections.abc import Iterable, Sequence
from itertools import combinations, permutations

from ..errors import InputError
from ..model import EdgeKind, Patch, Prototile, Rule, Tile, TileSet, all_differ
from .frames import Choice, Choices, Frame, Side

_Kinds = dict[Side, Side]  # for each side, the least one of its kind and direction


def marked_rule(frame: Frame, choices: Choices, alike: dict[Choice, int], symmetric: bool) -> Rule:
    """The rule of some sound choices, with as few kinds as it can have. It is not yet verified.

    Prototiles that inflate alike become one. With `symmetric`, a prototile gets marks as symmetric as its supertile,
    so that the rule does not depend on which of several alike choices was made.
    """
    first = {group: choice for choice, group in reversed(alike.items())}
    kept = sorted({choice.supertile for choice in first.values()})
    chosen = [[each if each.supertile in kept else first[alike[each]] for each in row] for row in choices]
    marks = _Marks(frame, chosen, kept)
    if not all_differ(marks.prototiles(marks.kinds)):
        raise InputError(
            "The rule is sound, but two congruent prototiles with different supertiles have the same edges. "
            "We tell prototiles apart by their edges, so such a rule has no label."
        )
    if symmetric:
        for choice, group in alike.items():
            if choice.supertile in kept:
                j, one, other = choice.supertile, choice.corners, first[group].corners
                marks.merge([((j, one[a], one[b]), (j, other[a], other[b])) for a, b in combinations(range(3), 2)])
    for side, other in combinations([(j, a, b) for j in kept for a, b in combinations(range(3), 2)], 2):
        if marks.kinds[side] not in (marks.kinds[other], marks.kinds[_back(other)]):
            marks.merge([(side, other)], [(side, _back(other))])
    prototiles = TileSet(marks.prototiles(marks.kinds))
    patches = []
    for j in kept:
        tiles = []
        for choice, corners in zip(chosen[j], frame.vertices[j], strict=True):
            v0, v1, v2 = (corners[choice.corners.index(i)] for i in range(3))
            tiles.append(Tile(kept.index(choice.supertile), (v0, v1, v2)))
        patches.append(Patch(prototiles, tuple(tiles)))
    return Rule(frame.factor, tuple(patches))


def _back(side: Side) -> Side:
    return side[0], side[2], side[1]


class _Marks:
    """The kinds of the sides. At first two sides are of one kind only if they meet, now or after more substitution."""

    def __init__(self, frame: Frame, choices: Choices, kept: Sequence[int]) -> None:
        self.triangles = {j: frame.prototiles[j] for j in kept}
        sides = [(j, a, b) for j in kept for a, b in permutations(range(3), 2)]
        self.words = {side: [choices[side[0]][edge.tile].side(edge) for edge in frame.rims[side]] for side in sides}
        self.lengths = {side: frame.lengths(side) for side in sides}
        self.kinds: _Kinds = {side: side for side in sides}
        joints = ((choices[j], *joint) for j in kept for joint in frame.dissections[j].joints)
        meeting = {(row[edge.tile].side(edge), row[other.tile].side(other)) for row, edge, other in joints}
        self.kinds = self._joined(meeting) or self.kinds  # The verifier has the last word.

    def merge(self, *ways: Iterable[tuple[Side, Side]]) -> None:
        """Join some sides in the way that keeps most arrows, unless each makes the rule unsound or prototiles equal."""
        sound = [kinds for kinds in map(self._joined, ways) if kinds and all_differ(self.prototiles(kinds))]
        self.kinds = min(sound, key=lambda kinds: sum(kinds[s] == kinds[_back(s)] for s in kinds), default=self.kinds)

    def _joined(self, pairs: Iterable[tuple[Side, Side]]) -> _Kinds | None:
        """The kinds when these sides are of one kind too, and so the edges that they break down into."""
        kinds, waiting = self.kinds, list(pairs)
        while waiting:
            side, other = waiting.pop()
            if kinds[side] != kinds[other]:
                if self.lengths[side] != self.lengths[other]:
                    return None
                least, greatest = sorted((kinds[side], kinds[other]))
                kinds = {each: least if kind == greatest else kind for each, kind in kinds.items()}
                waiting += [*zip(self.words[side], self.words[other], strict=True), (_back(side), _back(other))]
        return kinds

    def prototiles(self, kinds: _Kinds) -> list[Prototile]:
        """The triangles with these kinds, which are numbered as they appear."""
        numbers: dict[Side, int] = {}
        prototiles = []
        for j, triangle in self.triangles.items():
            edges, arrows = [], ""
            for i, length in enumerate(triangle.sides):
                along, back = kinds[side := (j, (i + 1) % 3, (i + 2) % 3)], kinds[_back(side)]
                edges.append(EdgeKind(numbers.setdefault(min(along, back), len(numbers) + 1), length, along == back))
                arrows += "." if along == back else "+-"[along > back]
            prototiles.append(Prototile(triangle, arrows, tuple(edges)))
        return prototiles
