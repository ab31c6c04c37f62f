"""The whole analysis of the λ1 rules on one core, with the collared complex as the baseline in the same run.

Run from the checkout: .venv/bin/python -m benchmarks.analysis
"""

import argparse
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from functools import cache, partial
from itertools import count, pairwise, product

from flint import fmpz, nmod_mat, nmod_poly

from searchcore import BreakdownClass, Point, Problem, Rule, analyse, solve

from .drawing import measure

SECONDS, MEGABYTES = 5.0, 1024**3 / 1e6  # the target for each rule
PRIME = 1_000_003

Tile = tuple[int, bool, tuple[int, ...]]  # its prototile, whether it is reflected, and V0, V1, V2
Cell = tuple[tuple[int, ...], frozenset[Tile]]  # its vertices, the first at 0, and all the tiles that touch it
Chain = dict[int, int]


class Collared:
    """The Anderson–Putnam complex of collared tiles, by brute force and without any code of the analysis.

    A point is kept as its residue in a field of about 2^61 elements, where points that differ do not meet in practice.
    Of the ways to write a tile that the rule does not tell apart, one is chosen by the direction of V0 → V1.
    """

    def __init__(self, rule: Rule) -> None:
        n = rule.n
        self.modulus = p = next(p for p in count(2**61 // (2 * n) * 2 * n + 1, 2 * n) if fmpz(p).is_prime())
        roots = (pow(base, (p - 1) // (2 * n), p) for base in count(2))
        root = next(z for z in roots if len({pow(z, k, p) for k in range(2 * n)}) == 2 * n)

        def residue(point: Point) -> int:
            return sum(c * pow(root, k, p) for k, c in enumerate(point.coefficients)) % p

        self.rule, self.factor = rule, residue(rule.factor.point)
        self.lengths = {residue(kind.length.point) for kind in rule.prototiles.kinds}
        self.units = {a * root**k % p: pow(root, k, p) for a in self.lengths for k in range(2 * n)}
        self.pieces = {
            (j, mirror): [
                (t.prototile, own != mirror, tuple(residue(v.conjugate() if mirror else v) for v in t.vertices))
                for t, own in zip(patch.tiles, patch.array.reflected.tolist(), strict=True)
            ]
            for j, patch in enumerate(rule.patches)
            for mirror in (False, True)
        }
        self.cells: list[dict[Cell, int]] = [{}, {}, {}]
        self.images: list[dict[int, Chain]] = [{}, {}, {}]
        self.boundaries: list[list[Chain]] = [[], [], []]
        self._queue: list[Cell] = []
        self._start()
        for cell in self._queue:
            self._visit(cell)

    def polynomials(self, prime: int) -> list[nmod_poly]:
        """Those of one step of the rule on H⁰, H¹ and H² modulo a prime, without their factors x."""
        h0 = _on_quotient(self.images[0], self.boundaries[1], prime)
        h1 = _on_quotient(self.images[1], self.boundaries[2], prime) * h0 // _on_quotient(self.images[0], [], prime)
        pulled = _transposed(self.images[2])
        coboundaries = _transposed(dict(enumerate(self.boundaries[2])))
        return [h0, h1, _on_quotient({f: pulled[f] for f in self.images[2]}, list(coboundaries.values()), prime)]

    def _children(self, tile: Tile) -> Iterator[Tile]:
        j, mirror, (v0, v1, _) = tile
        p = self.modulus
        unit = self.units[(v1 - v0) % p]
        for child, reflected, points in self.pieces[j, mirror]:
            vertices = tuple((self.factor * v0 + unit * z) % p for z in points)
            ways = (
                (reflected != (b != (a + 1) % 3), (vertices[a], vertices[b], vertices[c]))
                for a, b, c in self.rule.symmetries[child]
            )
            yield child, *min(ways, key=lambda way: (way[0], (way[1][1] - way[1][0]) % p))

    def _start(self) -> None:
        """Substitute until some tile is surrounded."""
        tiles = self.pieces[0, False]
        while not self._queue:
            tiles = [child for tile in tiles for child in self._children(tile)]
            at, angles = _by_vertex(tiles), Counter[int]()
            for j, _, vertices in tiles:
                angles.update(dict(zip(vertices, self.rule.prototiles[j].triangle.angles, strict=True)))
            for tile in tiles:
                if not self._queue and all(angles[v] == 2 * self.rule.n for v in tile[2]):
                    self._number(_anticlockwise(tile), at)

    def _number(self, vertices: tuple[int, ...], at: dict[int, list[Tile]]) -> int:
        p, o = self.modulus, vertices[0]
        touching = {tile for vertex in vertices for tile in at[vertex]}
        moved = frozenset((j, m, ((a - o) % p, (b - o) % p, (c - o) % p)) for j, m, (a, b, c) in touching)
        cell, known = (tuple((v - o) % p for v in vertices), moved), self.cells[len(vertices) - 1]
        if cell not in known:
            known[cell] = len(known)
            self._queue.append(cell)
        return known[cell]

    def _edges(self, path: list[int], at: dict[int, list[Tile]]) -> Chain:
        chain = Counter[int]()
        for a, b in pairwise(path):
            forward = (b - a) % self.modulus < (a - b) % self.modulus
            chain[self._number((a, b) if forward else (b, a), at)] += 1 if forward else -1
        return chain

    def _visit(self, cell: Cell) -> None:
        (vertices, tiles), p = cell, self.modulus
        children = {tile: list(self._children(tile)) for tile in tiles}
        at, below = _by_vertex(tiles), _by_vertex([child for each in children.values() for child in each])
        image: Chain
        if len(vertices) == 1:
            boundary, image = {}, {self._number(vertices, below): 1}
        elif len(vertices) == 2:
            ends = Counter([self._number(vertices[1:], at)])
            ends.subtract([self._number(vertices[:1], at)])
            path, unit = [0], self.units[vertices[1]]
            while path[-1] != self.factor * vertices[1] % p:
                near = {vertex for tile in below[path[-1]] for vertex in tile[2]}
                path += near & {(path[-1] + a * unit) % p for a in self.lengths}
            boundary, image = dict(ends), self._edges(path, below)
        else:
            own = next(tile for tile in tiles if set(tile[2]) == set(vertices))
            boundary = self._edges([*vertices, 0], at)
            image = Counter(self._number(_anticlockwise(child), below) for child in children[own])
        self.boundaries[len(vertices) - 1].append(boundary)
        self.images[len(vertices) - 1][self.cells[len(vertices) - 1][cell]] = image


def _anticlockwise(tile: Tile) -> tuple[int, ...]:
    return tile[2][::-1] if tile[1] else tile[2]


def _by_vertex(tiles: Collection[Tile]) -> dict[int, list[Tile]]:
    at = defaultdict(list)
    for tile in tiles:
        for vertex in tile[2]:
            at[vertex].append(tile)
    return at


def _transposed(rows: dict[int, Chain]) -> dict[int, Chain]:
    columns: dict[int, Chain] = defaultdict(dict)
    for i, row in rows.items():
        for j, entry in row.items():
            columns[j][i] = entry
    return columns


def _on_quotient(images: dict[int, Chain], relations: list[Chain], prime: int) -> nmod_poly:
    """A map's characteristic polynomial modulo the relations, by Gauss's elimination."""
    solved: dict[int, Chain] = {}  # each in generators that are not solved for
    users: dict[int, set[int]] = defaultdict(set)

    def reduced(chain: Chain) -> Chain:
        total: Chain = defaultdict(int)
        for i, times in chain.items():
            for j, entry in solved.get(i, {i: 1}).items():
                total[j] += times * entry
        return {j: entry % prime for j, entry in total.items() if entry % prime}

    for relation in map(reduced, sorted(relations, key=len)):
        if relation:
            pivot = min(relation, key=lambda i: len(users[i]))
            scale = -pow(relation.pop(pivot), -1, prime)
            solved[pivot] = {j: entry * scale for j, entry in relation.items()}
            for user in users.pop(pivot) | {pivot}:
                solved[user] = reduced(solved[user])
                for j in relation:
                    users[j].add(user)
    free = {i: position for position, i in enumerate(images.keys() - solved.keys())}
    matrix = nmod_mat(len(free), len(free), prime)
    for i, row in free.items():
        for j, entry in reduced(images[i]).items():
            matrix[row, free[j]] = entry
    coefficients = matrix.charpoly().coeffs()
    return nmod_poly(coefficients[next(i for i, c in enumerate(coefficients) if c) :], prime)


@cache
def rules(factor: str) -> list[tuple[BreakdownClass, tuple[int, ...], Rule]]:
    classes = solve(Problem(7, factor)).classes
    return [(each, pick, each.rule(pick)) for each in classes for pick in product(*map(range, each.counts))]


def rank(factor: str, position: int) -> int:
    cohomology = analyse(rules(factor)[position][2]).cohomology
    assert cohomology
    return cohomology.h2.rank


def collared_rank(factor: str, position: int) -> int:
    h0, _, h2 = Collared(rules(factor)[position][2]).polynomials(PRIME)
    return int(h2.degree() // h0.degree())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--factor", default="1+a2", help="another factor for n = 7")
    parser.add_argument("--baselines", type=int, default=13, help="how many rules get the slow baseline")
    options = parser.parse_args()
    print("| class | results | rank of H² | seconds | added MB | collared seconds | collared MB | speed-up |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    met = True
    for position, (found, pick, _) in enumerate(rules(options.factor)):
        ours, baseline = measure(partial(rank, options.factor, position), 3), "| |"
        met &= ours.seconds < SECONDS and ours.megabytes < MEGABYTES
        if position < options.baselines:
            plain = measure(partial(collared_rank, options.factor, position))
            assert plain.result == ours.result, "the two methods disagree"
            baseline = f"{plain.seconds:.1f} | {plain.megabytes:,.0f} | {plain.seconds / ours.seconds:.0f}"
        cells = f"{found} | {pick} | {ours.result} | {ours.seconds:.2f} | {ours.megabytes:,.0f}"
        print(f"| {cells} | {baseline} |", flush=True)
    print("All targets are met." if met else "Some targets are missed.")
    return 0 if met else 1


if __name__ == "__main__":
    raise SystemExit(main())
