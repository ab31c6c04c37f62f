"""Flips, against a slow search that follows docs/reference/flips.md and shares nothing with the catalogue."""

import cmath
import hashlib
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from searchcore import (
    BreakdownClass,
    Factor,
    InputError,
    Patch,
    Point,
    Prototile,
    Rule,
    Tile,
    TileSet,
    all_triangles,
    find_flips,
    inflate,
)
from searchcore.algebra.lengths import all_lengths, diagonal, spellings
from searchcore.compose.flips.finding import size_bound
from searchcore.compose.flips.moves import Move
from searchcore.compose.flips.rearranging import MAX_FLIP_TILES, MAX_FLIPS, rearrange
from searchcore.compose.random_numbers import RANGE, Stream, first_key, random_numbers
from searchcore.model.tiles import TileArray
from searchcore.model.verifier import side_breakdowns, verify_result
from tests.known import HALF_PLAIN, PLAIN_SIX, SQUARES

FIVE = "n5-1.1.3ppp-1.2.2pmm-f1.1-AB.BAB"
SEVEN = "n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1-BA.CBA.CBC"
SIX = "n6-1.1.4pmp-1.2.3mpp-2.2.2ppp-f2-c.Bb.cAa"
RIGID = "n4-1.1.2ppp-f2-AA.BB"
# A level at which the last supertile has a few hundred tiles, and the numbers of tiles in its flips.
TILINGS = {
    "n4-1.1.2pmp-f2-aA.BB": (4, {2}),
    FIVE: (3, {2, 4}),
    "n5-1.1.3ppp-1.2.2ppm-f1.1-BA.BAb": (3, {2, 4, 6}),
    SIX: (4, {1, 2, 3, 4}),
    "n6-1.1.4pmp-1.2.3mpp-2.2.2ppm-f2-c.Bb.cAa": (4, {1, 2, 3}),
    SEVEN: (3, {6, 7}),
    "n7-1.2.4ppp-1.3.3ppm-2.2.3ppp-f1.1-aB.aBc.Cbc": (3, {2, 4}),
    "n8-1.2.5ppp-1.3.4mmp-2.3.3pmp-f0.0.1-c.BD.caC.BDB": (3, {2, 4}),
    "n9-1.2.6pmm-1.3.5mmm-2.3.4mpm-f0.1-b.ca.bd.dc": (5, {3}),
    SQUARES: (3, {2}),
    PLAIN_SIX: (4, {1, 2, 3}),
    HALF_PLAIN: (2, {2, 3, 4, 5, 6}),
}
seeds = st.integers(0, 2**64 - 1)


@cache
def tiling(label, level=None):
    rule = BreakdownClass.from_label(label).rule()
    return inflate(rule, level or TILINGS[label][0], len(rule.prototiles) - 1)


def shuffled(patch, count, seed=0):
    return rearrange(patch, [Move(True, count)], seed)


def flipped(patch, *numbers):
    return rearrange(patch, [Move(False, number) for number in numbers], 0)


@cache
def name(prototile, tile):
    """What a tile is sorted by."""
    labellings = [tile.relabelled(order) for order in prototile.symmetries]
    array = TileArray.of(prototile.triangle.n, labellings)
    poses = zip(labellings, array.reflected.tolist(), array.rotations.tolist(), strict=True)
    return min((each.vertices[0].coefficients, each.prototile, reflected, turn) for each, reflected, turn in poses)


def names(prototiles, tiles):
    return sorted(name(prototiles[tile.prototile], tile) for tile in tiles)


def look(patch):
    return names(patch.prototiles, patch.tiles)


class BruteForce:
    """Tries every filling of every small disc. An edge is (start, end, signed kind), with its tile on the left."""

    def __init__(self, prototiles):
        self.prototiles, self.plain = (
            prototiles,
            {kind.number for each in prototiles for kind in each.edges if kind.plain},
        )
        self.xy, self.edges, self.laid, self.fillings = map(cache, (complex, self.edges, self.laid, self.fillings))

    def edges(self, tile):
        prototile, (v0, v1, v2) = self.prototiles[tile.prototile], map(self.xy, tile.vertices)
        found = set()
        for side, (kind, arrow) in enumerate(zip(prototile.edges, prototile.arrows, strict=True)):
            edge = tile.vertices[side - 2], tile.vertices[side - 1], -kind.number if arrow == "-" else kind.number
            found.add(self.back(edge) if ((v2 - v0) / (v1 - v0)).imag < 0 else edge)
        return found

    def back(self, edge):
        p, q, k = edge
        return q, p, k if k in self.plain else -k

    def outline(self, edges):
        return frozenset(edge for edge in edges if self.back(edge) not in edges)

    def laid(self, edge):
        p, q, k = edge
        direction = round(cmath.phase(complex(q - p)) * p.n / cmath.pi)
        return [
            each.tile(each.points(p, direction)) for each in TileSet(self.prototiles).placements if each.edges[0] == k
        ]

    def fillings(self, outline, most):
        if not outline or not most:
            return [] if outline else [()]
        edge = min(outline, key=lambda edge: (edge[0].coefficients, edge[1].coefficients))
        ends = [(self.xy(p), self.xy(q)) for p, q, _ in outline]
        found = []
        for tile in self.laid(edge):
            corners = [self.xy(vertex) for vertex in tile.vertices]
            probes = [0.997 * corner + 0.001 * sum(corners) for corner in corners]
            if all(sum(cmath.phase((q - z) / (p - z)) for p, q in ends) > 1 for z in probes):
                own = self.edges(tile)
                rest = (outline - own) | set(map(self.back, own - outline))
                found += [(tile, *others) for others in self.fillings(rest, most - 1)]
        return found

    def discs(self, tiles, most):
        parts = {frozenset([tile]) for tile in tiles}
        for _ in range(most):
            larger = set()
            for part in parts:
                outline = self.outline(set().union(*map(self.edges, part)))
                vertices = {vertex for tile in part for vertex in tile.vertices}
                if 2 * len(vertices) - len(part) - len(outline) == 2:  # Euler's formula
                    yield part, outline
                outside = set(map(self.back, outline))
                larger |= {part | {tile} for tile in tiles if self.edges(tile) & outside}
            parts = larger

    def flips(self, tiles, most):
        for old, outline in self.discs(tiles, most):
            for new in self.fillings(outline, most):
                pair = names(self.prototiles, old), names(self.prototiles, new)
                smaller = max(len(old), len(new)) - 1
                if set(pair[0]).isdisjoint(pair[1]) and not any(any(self.flips(side, smaller)) for side in (old, new)):
                    yield pair


def listed(patch):
    """The old and new tiles of each flip, as the library finds and makes them."""
    for number, flip in enumerate(find_flips(patch)):
        after = flipped(patch, number).array
        yield tuple(
            names(patch.prototiles, tiles) for tiles in (patch.array[np.array(flip.tiles)], after[after.marked])
        )


@pytest.mark.parametrize("label", TILINGS)
def test_flips_and_their_order_are_those_of_the_brute_force(label):
    patch = shuffled(tiling(label), 300)
    centres, brute = patch.array.xy.mean(axis=1), BruteForce(patch.prototiles)
    by_size = {len(flip.tiles): flip for flip in find_flips(patch)}
    assert set(by_size) == TILINGS[label][1]
    # Round a flip of each size, and round a tile that was picked without looking.
    for tiles in [*(flip.tiles for flip in by_size.values()), (len(centres) // 2,)]:
        distances = np.abs(centres - centres[list(tiles)].mean())
        distances[list(tiles)] = 0
        part = Patch(patch.prototiles, patch.array[distances.argsort()[:10]])
        assert list(listed(part)) == sorted(brute.flips(list(part.tiles), size_bound(patch.prototiles)))


@pytest.mark.parametrize(
    "label, count", [(FIVE, 12), (SEVEN, 3), ("n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f0.1.1-CB.CBAC.CBACB", 7)]
)
def test_flips_lead_from_one_result_to_all_others_of_its_class(label, count):
    found = BreakdownClass.from_label(label)
    results = found.results(len(found.prototiles) - 1)
    reached = [results[0]]
    for patch in reached:
        for number in range(len(find_flips(patch))):
            if look(after := flipped(patch, number)) not in map(look, reached):
                reached.append(after)
    assert sorted(patch.signature for patch in reached) == sorted(results[i].signature for i in range(count))


@pytest.mark.parametrize("label", TILINGS)
def test_a_shuffled_supertile_is_sound_and_keeps_its_breakdowns(label):
    patch, factor = tiling(label), BreakdownClass.from_label(label).factor.point
    total = factor
    for _ in range(TILINGS[label][0] - 1):
        total *= factor
    supertile = (
        Factor(patch.n, spellings(total, [diagonal(patch.n, k) for k in all_lengths(patch.n)])[0]),
        len(patch.prototiles) - 1,
    )
    after = shuffled(patch, 501)
    assert look(after) != look(patch)
    assert verify_result(after, *supertile) is None
    assert side_breakdowns(after, *supertile) == side_breakdowns(patch, *supertile)


@settings(max_examples=20)
@given(st.sampled_from(list(TILINGS)), seeds)
def test_a_shuffle_draws_from_the_flips_of_each_moment(label, seed):
    patch = stepwise = tiling(label)
    for draw in random_numbers(first_key(seed, Stream.FLIPS), range(12)).tolist():
        stepwise = flipped(stepwise, draw * len(find_flips(stepwise)) // RANGE)
    assert look(rearrange(patch, [Move(True, 5), Move(True, 0), Move(True, 7)], seed)) == look(stepwise)


@settings(max_examples=20)
@given(st.sampled_from(list(TILINGS)), seeds)
def test_moves_depend_on_no_order_of_the_tiles(label, seed):
    patch, moves = tiling(label), [Move(False, 1), Move(True, 60), Move(False, 0)]
    mixed = Patch(patch.prototiles, tuple(patch.array[np.random.default_rng(seed).permutation(len(patch.tiles))]))
    assert look(rearrange(mixed, moves, seed)) == look(rearrange(patch, moves, seed))


def test_turning_a_round_equilateral_tile_changes_nothing():
    patch = shuffled(tiling(SIX), 300)
    turned = [Tile(2, tile.vertices[1:] + tile.vertices[:1]) if tile.prototile == 2 else tile for tile in patch.tiles]
    assert turned != list(patch.tiles)
    assert find_flips(Patch(patch.prototiles, turned)) == find_flips(patch)


@pytest.mark.parametrize("offset", [10**9, -(10**9)])
def test_a_distant_patch_is_shuffled_alike(offset):
    patch = tiling(SEVEN)
    far = Patch(patch.prototiles, TileArray(7, patch.array.prototiles, patch.array.vertices + offset))
    assert np.array_equal(shuffled(far, 50).array.vertices - offset, shuffled(patch, 50).array.vertices)


@pytest.mark.parametrize(
    "label, signatures, digest",
    [
        (FIVE, "q0y40 n31st00", "e37e3b6d7390"),
        (SIX, "ng pgd80 d54nn800", "fa0faf3975ec"),
        (SEVEN, "b8g2900 a83h2820 6s2718g300", "b5ec3d0f73cc"),
    ],
)
def test_a_seed_gives_the_same_tiling_for_ever(label, signatures, digest):
    found = BreakdownClass.from_label(label)
    rule = Rule(found.factor, tuple(Patch.from_signature(found.prototiles, each) for each in signatures.split()))
    after = rearrange(inflate(rule, 3), [Move(True, 200), Move(False, 3), Move(True, 50)], 2**40 + 7)
    assert hashlib.sha256(after.signature.encode()).hexdigest()[:12] == digest


def test_new_tiles_are_marked_and_take_over_parents():
    tiles = tiling(FIVE).array
    numbered = TileArray(5, tiles.prototiles, tiles.vertices, None, tiles, np.arange(len(tiles)))
    patch = Patch(tiling(FIVE).prototiles, numbered)
    old, after = find_flips(patch)[4].tiles, flipped(patch, 4).array
    assert after.supertiles is tiles
    assert set(after.parents[after.marked]) <= set(old)
    assert after.parents[~after.marked].tolist() == [i for i in range(len(tiles)) if i not in old]
    after, original = shuffled(patch, 400).array, set(tiles)
    assert after.marked.tolist() == [tile not in original for tile in after]
    assert after[~after.marked] == tiles[after.parents[~after.marked]]


def test_a_flip_can_be_undone():
    patch = tiling(SEVEN)
    after = flipped(patch, 2)
    new = tuple(np.flatnonzero(after.array.marked).tolist())
    back = flipped(patch, 2, [flip.tiles for flip in find_flips(after)].index(new)).array
    assert back == patch.array
    assert not back.marked.any()


def test_a_patch_without_flips_stays_as_it_is():
    for patch in tiling(RIGID, 3), Patch(tiling(FIVE).prototiles, ()):
        assert find_flips(patch) == []
        assert shuffled(patch, 10).array == patch.array
        with pytest.raises(InputError, match="no flip 0: it has none"):
            flipped(patch, 0)


@pytest.mark.parametrize(
    "moves, seed, message",
    [
        ([Move(False, 10**6)], 0, "no flip 1000000: its flips are numbered 0 to"),
        ([Move(False, -1)], 0, "no flip -1"),
        ([Move(True, -1)], 0, "negative"),
        ([Move(True, MAX_FLIPS), Move(False, 0)], 0, f"at most {MAX_FLIPS:,} flips"),
        ([], -1, "seed"),
        ([], 2**64, "seed"),
    ],
)
def test_bad_moves_are_refused(moves, seed, message):
    with pytest.raises(InputError, match=message):
        rearrange(tiling(FIVE), moves, seed)


def test_bad_patches_are_refused():
    prototiles, tiles = tiling(FIVE).prototiles, tiling(FIVE).array
    bent = Tile(0, (Point(5, (9, 0, 0, 0)), *tiles[0].vertices[1:]))
    for patch, message in [
        (Patch(prototiles, tiles[np.zeros(MAX_FLIP_TILES + 1, int)]), f"up to {MAX_FLIP_TILES:,} tiles"),
        (Patch(prototiles, (tiles[1], bent)), "Tile 1 is not a copy"),
        (Patch(tuple(Prototile(each.triangle, None) for each in prototiles), tiles), "with arrows"),
        (Patch(tuple(Prototile(each, "+++") for each in all_triangles(60)), ()), "up to 64 prototiles"),
    ]:
        with pytest.raises(InputError, match=message):
            find_flips(patch)
