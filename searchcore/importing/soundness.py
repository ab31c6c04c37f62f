"""The sound ways to choose for all tiles at once, by constraint propagation in a SAT solver.

There is a variable for each choice of each tile, and one for each two sides, which says that they are of one kind.
Sides that meet inside a supertile are of one kind. Sides of one kind break down into edges of the same lengths, and
the sides that are laid on those edges are of one kind again. Nothing more is needed for a sound rule.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import combinations, count, product

from pysat.solvers import Minisat22

from ..errors import InputError
from ..progress import checkpoint
from .dissections import Edge
from .frames import Choice, Choices, Frame, Side
from .sketches import SketchError

MAX_CLAUSES = 2_000_000
MAX_CONFLICTS = 50_000  # in the search for one reading


class TooHard(InputError):
    """The solver has reached one of its limits."""

    def __init__(self) -> None:
        super().__init__(
            "The tiles can be read in too many ways to go through. Name each tile's prototile in the file, so that "
            "congruent prototiles are told apart."
        )


class Soundness:
    """The constraints of a frame. `find` takes the wishes `in_order`, `like_outlines`, `all_used` and `copies`."""

    def __init__(self, frame: Frame) -> None:
        self.frame, self._solver, self._clauses = frame, Minisat22(), 0
        self._variable: dict[Hashable, int] = defaultdict(count(1).__next__)
        self._tiles = [
            [{choice: self._variable[j, i, choice] for choice in options} for i, options in enumerate(row)]
            for j, row in enumerate(frame.options)
        ]
        rows: dict[Hashable, int] = {}
        self._lengths = {side: rows.setdefault(frame.lengths(side), len(rows)) for side in frame.rims}
        self._unexplained: list[tuple[Side, Side]] = []
        for tile in (tile for row in self._tiles for tile in row):
            self._add(*tile.values())  # If several are true, any of them will do.
        self._joints = {
            self._variable[j, joint]: (j, joint) for j, each in enumerate(frame.dissections) for joint in each.joints
        }
        for holds, (j, (edge, other)) in self._joints.items():
            self._match(holds, j, edge, j, other)
        while self._unexplained:
            checkpoint()
            side, twin = pair = self._unexplained.pop()
            for edge, other in zip(frame.rims[side], frame.rims[twin], strict=True):
                self._match(self._variable[pair], side[0], edge, twin[0], other)
        if not self._solve(list(self._joints)):
            raise self._fault()
        for holds in self._joints:
            self._add(holds)
        self.in_order, self.like_outlines = self._order_wishes()
        self.all_used, self.copies = self._use_wish(), self._repeat_wish()

    def find(self, *wishes: int) -> Choices | None:
        """Sound choices that have not been ruled out."""
        if not self._solve(wishes):
            return None
        true = {literal for literal in self._solver.get_model() if literal > 0}
        return [
            [next(choice for choice, chosen in tile.items() if chosen in true) for tile in row] for row in self._tiles
        ]

    def rule_out(self, choices: Choices, alike: Mapping[Choice, int]) -> None:
        """Exclude these choices, and with them all that put alike ones in their place, as those are the same rule."""
        pairs = (pair for rows in zip(self._tiles, choices, strict=True) for pair in zip(*rows, strict=True))
        others = [chosen for tile, made in pairs for choice, chosen in tile.items() if alike[choice] != alike[made]]
        self._solver.add_clause(others)

    def _add(self, *literals: int) -> None:
        self._clauses += 1
        if self._clauses > MAX_CLAUSES:
            raise TooHard
        self._solver.add_clause(literals)

    def _solve(self, assumptions: Sequence[int]) -> bool:
        self._solver.conf_budget(MAX_CONFLICTS)
        if (outcome := self._solver.solve_limited(assumptions)) is None:
            raise TooHard
        return bool(outcome)

    def _match(self, condition: int, j: int, edge: Edge, k: int, other: Edge) -> None:
        """Under the condition, the sides that are laid on two edges are of one kind."""
        firsts, seconds = self._tiles[j][edge.tile].items(), self._tiles[k][other.tile].items()
        for (first, one), (second, two) in product(firsts, seconds):
            if (side := first.side(edge)) == (twin := second.side(other)):
                continue
            if self._lengths[side] != self._lengths[twin]:
                self._add(-condition, -one, -two)
                continue
            if (pair := (min(side, twin), max(side, twin))) not in self._variable:
                self._unexplained.append(pair)
            self._add(-condition, -one, -two, self._variable[pair])

    def _each_tile(self) -> Iterator[tuple[int, int, dict[Choice, int]]]:
        return ((j, i, tile) for j, row in enumerate(self._tiles) for i, tile in enumerate(row))

    def _order_wishes(self) -> tuple[int, int]:
        """That all tiles of a prototile list its corners in one order, and that its outline lists them so too."""
        in_order, like_outlines = self._variable["in order"], self._variable["like outlines"]
        orders: dict[int, dict[tuple[int, ...], int]] = defaultdict(dict)  # the position in the file of each corner
        for j, i, tile in self._each_tile():
            for first, second in combinations(tile.values(), 2):
                self._add(-first, -second)
            listed = self.frame.dissections[j].listed[i]
            for choice, chosen in tile.items():
                if len(set(self.frame.tiles[j][i].angles)) < 3:
                    order = tuple(listed[choice.corners.index(corner)] for corner in range(3))
                    orders[choice.supertile][order] = self._variable["order", choice.supertile, order]
                    self._add(-in_order, -chosen, orders[choice.supertile][order])
        for j, options in orders.items():
            for first, second in combinations(options.values(), 2):
                self._add(-first, -second)
            # An outline whose angles come in another order than those of the tiles says nothing about theirs.
            if (outline := self.frame.dissections[j].outline_listed) in options:
                self._add(-like_outlines, options[outline])
        return in_order, like_outlines

    def _use_wish(self) -> int:
        """That each supertile which fits a tile is laid on one."""
        uses: dict[int, list[int]] = defaultdict(list)
        for _, _, tile in self._each_tile():
            for choice, chosen in tile.items():
                uses[choice.supertile].append(chosen)
        for chosen_ones in uses.values():
            self._add(-self._variable["all used"], *chosen_ones)
        return self._variable["all used"]

    def _repeat_wish(self) -> int:
        """That a supertile which is cut just like an earlier one, such as its mirror image, is a mere copy of it."""
        frame, wish = self.frame, self._variable["copies"]
        first: dict[Hashable, Choice] = {}
        for choice, pattern in frame.patterns.items():
            first.setdefault((frame.prototiles[choice.supertile], pattern), choice)
        originals = [first[each, frame.patterns[Choice(j, (0, 1, 2))]] for j, each in enumerate(frame.prototiles)]
        originals = [each if each.supertile < j else Choice(j, (0, 1, 2)) for j, each in enumerate(originals)]

        def original(choice: Choice, order: Sequence[int]) -> Choice:
            return originals[choice.supertile].seen(choice.seen(order).corners)

        for j, (k, _) in enumerate(originals):
            places = zip(frame.places[Choice(j, (0, 1, 2))], frame.places[originals[j]], strict=True)
            for (i, order), (other, its_order) in places if k < j else ():
                for choice, chosen in self._tiles[j][i].items():
                    options = self._tiles[k][other].items()
                    same = (held for each, held in options if original(each, its_order) == original(choice, order))
                    self._add(-wish, -chosen, *same)
        return wish

    def _fault(self) -> SketchError:
        """Name the last of some joints that cannot all hold."""
        j, joint = self._joints[max(self._solver.get_core())]
        dissection = self.frame.dissections[j]
        first, second = (dissection.supertile.tiles[edge.tile] for edge in joint)
        return SketchError(
            "the rule has no sound reading: however its tiles are turned over, further substitution cuts some shared "
            f"edge differently from its two sides. One edge in that conflict lies between {first.place} and "
            f"{second.place}.",
            dissection.supertile,
            [first, second],
            dissection.xy[joint[0].tile, [joint[0].start, joint[0].end]].tolist(),
        )
