"""Rules of ours as others might bring them, and a substitution in floats that shares no code with the product."""

import cmath
import json
import random

import numpy as np


def floats(rule):
    """For each prototile its supertile's corners, and its tiles as their prototile and their corners."""
    return [
        (
            [complex(vertex) * rule.factor.value for vertex in prototile.triangle.vertices],
            [(tile.prototile, [complex(vertex) for vertex in tile.vertices]) for tile in patch.tiles],
        )
        for prototile, patch in zip(rule.prototiles, rule.patches, strict=True)
    ]


def brought(rule, seed=0, shuffle_corners=False, outlines=True, names=False, decimals=4):
    """The data of a JSON file: each supertile moved, turned and perhaps mirrored, all scaled, shuffled and rounded."""
    chance = random.Random(seed)
    scale = chance.uniform(1, 40) / min(kind.length.value for kind in rule.prototiles.kinds)
    supertiles = []
    for j, (outline, tiles) in enumerate(floats(rule)):
        turn, mirror = cmath.rect(scale, chance.uniform(0, 7)), chance.random() < 0.5
        shift = complex(
            3 * j * scale * rule.factor.value * rule.prototiles.kinds[-1].length.value, chance.uniform(-99, 99)
        )

        def moved(corners, turn=turn, mirror=mirror, shift=shift):
            points = [shift + turn * (z.conjugate() if mirror else z) for z in corners]
            points = chance.sample(points, 3) if shuffle_corners else points
            return [[round(z.real, decimals), round(z.imag, decimals)] for z in points]

        listed = [{"type": f"t{i}", "points": moved(each)} if names else moved(each) for i, each in tiles]
        chance.shuffle(listed)
        supertiles.append({"tiles": listed})
        supertiles[-1] |= ({"supertile": moved(outline)} if outlines else {}) | ({"name": f"t{j}"} if names else {})
    chance.shuffle(supertiles)
    return supertiles


def as_csv(supertiles):
    rows = [[j, i, *np.ravel(tile)] for j, each in enumerate(supertiles) for i, tile in enumerate(each["tiles"])]
    return "supertile,tile,x1,y1,x2,y2,x3,y3\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


def as_svg(supertiles, more=""):
    tiles = (" ".join(f"{x},{y}" for x, y in tile) for each in supertiles for tile in each["tiles"])
    polygons = "".join(f'<polygon points="{points}"/>\n' for points in tiles)
    return f'<svg xmlns="http://www.w3.org/2000/svg">\n{polygons}{more}</svg>'


def as_json(rule, *arguments, **options):
    return json.dumps(brought(rule, *arguments, **options))


def inflated(supertiles, tiles, levels):
    """Each tile replaced by the affine image of its supertile, so many times."""
    for _ in range(levels):
        smaller = []
        for j, (a, b, c) in tiles:
            (p, q, r), parts = supertiles[j]
            basis = np.linalg.inv([[(q - p).real, (r - p).real], [(q - p).imag, (r - p).imag]])
            for i, corners in parts:
                weights = (basis @ [(z - p).real, (z - p).imag] for z in corners)
                smaller.append((i, [a + s * (b - a) + t * (c - a) for s, t in weights]))
        tiles = smaller
    return tiles


def growth(rule, levels=3):
    """What each prototile becomes, whichever way round it is taken, as a set that knows no scale, order or marks."""
    supertiles, found = floats(rule), set()
    for j, (corners, _) in enumerate(supertiles):
        centres = np.array([np.mean(each) for _, each in inflated(supertiles, [(j, corners)], levels)])
        ways = []
        for a, b, c in ((0, 1, 2), (1, 2, 0), (2, 0, 1), (0, 2, 1), (2, 1, 0), (1, 0, 2)):
            points, apex = ((z - corners[a]) / (corners[b] - corners[a]) for z in (centres, corners[c]))
            points = (points if apex.imag > 0 else points.conjugate()) + complex(
                np.e, np.pi
            )  # off the ties of rounding
            ways.append(frozenset(points.round(5).tolist()))
        found.add(frozenset(ways))
    return frozenset(found)
