"""Inflation and each file format on one core, with plain Python as the baseline in the same run.

Run from the checkout: .venv/bin/python -m benchmarks.drawing
"""

import argparse
import json
import multiprocessing
import resource
import sys
import time
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import svgwrite

from searchcore import BreakdownClass, Patch, Rule, classic, inflate
from searchcore.drawing import Style
from searchcore.drawing.colours import colour
from searchcore.formats.writers import FORMATS, write

LABEL = "n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1-BA.CBA.CBC"
LEVELS = (7, 8)  # 1.4 and 11 million tiles
INFLATION_TARGET = 2.0  # seconds for a million tiles
SVG_TARGET = 1.0  # seconds for 100,000 tiles


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    result: int


@cache
def rule() -> Rule:
    return BreakdownClass.from_label(LABEL).rule()


@cache
def source() -> Patch:
    return inflate(rule(), LEVELS[0])


@cache
def penrose() -> Patch:
    return inflate(classic("penrose-rhombs").rule, 13)


def sample(tiles: int) -> Patch:
    return Patch(source().prototiles, source().array[:tiles])


def plain_inflation(rule: Rule, level: int) -> list[tuple[int, list[complex]]]:
    """Tile by tile, and only in floats, which flatters it."""
    frames = [[complex(rule.factor.point * v) for v in p.triangle.vertices] for p in rule.prototiles]
    pieces = [
        [(t.prototile, [complex(v) / frames[j][1] for v in t.vertices]) for t in patch.tiles]
        for j, patch in enumerate(rule.patches)
    ]
    tiles = [(0, [complex(v) * rule.factor.value**level for v in rule.prototiles[0].triangle.vertices])]
    for _ in range(level):
        parents, tiles = tiles, []
        for j, (v0, v1, v2) in parents:
            reflected = ((v2 - v0) / (v1 - v0)).imag < 0
            for kind, corners in pieces[j]:
                tiles.append((kind, [v0 + (v1 - v0) * (z.conjugate() if reflected else z) for z in corners]))
    return tiles


def plain_svg(patch: Patch) -> str:
    """An element for each tile."""
    drawing = svgwrite.Drawing(debug=False)
    for tile in patch.tiles:
        corners = [(round(z.real, 3), round(z.imag, 3)) for z in map(complex, tile.vertices)]
        drawing.add(drawing.polygon(corners, fill=colour(tile.prototile)))
    return str(drawing.tostring())


def plain_json(patch: Patch) -> str:
    return json.dumps(
        [
            {
                "prototile": tile.prototile,
                "vertices": [vertex.coefficients for vertex in tile.vertices],
                "xy": [(z.real, z.imag) for z in map(complex, tile.vertices)],
            }
            for tile in patch.tiles
        ]
    )


BASELINES = {"svg": plain_svg, "json": plain_json}


def inflated_tiles(level: int) -> int:
    return len(inflate(rule(), level).tiles)


def plainly_inflated_tiles(level: int) -> int:
    return len(plain_inflation(rule(), level))


def written_bytes(tiles: int, format: str) -> int:
    return sum(map(len, write(sample(tiles), format)))


def joined_bytes(tiles: int, format: str, join: bool) -> int:
    return sum(map(len, write(Patch(penrose().prototiles, penrose().array[:tiles]), format, Style(join=join))))


def plainly_written_bytes(tiles: int, format: str) -> int:
    return len(BASELINES[format](sample(tiles)))


def measure(task: Callable[[], int], repeats: int = 1) -> Cost:
    """The median run. Each has a process of its own, so that its peak of memory is its own."""
    with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        return sorted(pool.map(cost, [task] * repeats, chunksize=1))[repeats // 2]


def cost(task: Callable[[], int]) -> Cost:
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    start = time.process_time()  # which other programs disturb less than the wall's
    result = task()
    seconds, peak = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before
    return Cost(seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024), result)


def show(name: str, tiles: int, ours: Cost, size: str, plain: Cost | None) -> None:
    baseline = f"{plain.seconds:.1f} | {plain.megabytes:,.0f} | {plain.seconds / ours.seconds:.1f}" if plain else "| |"
    print(f"| {name} | {tiles:,} | {ours.seconds:.2f} | {ours.megabytes:,.0f} | {size} | {baseline} |", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3, help="runs of each task; the median is shown")
    repeats = parser.parse_args().repeats
    source(), penrose()  # made once, before the processes fork
    print("| task | tiles | seconds | added MB | file MB | plain seconds | plain MB | speed-up |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    met = True
    for level in LEVELS:
        ours = measure(partial(inflated_tiles, level), repeats)
        met &= ours.seconds <= INFLATION_TARGET * ours.result / 1e6
        plain = measure(partial(plainly_inflated_tiles, level)) if level < LEVELS[-1] else None
        show("inflate", ours.result, ours, "", plain)
    for name, format in FORMATS.items():
        for tiles in [count for count in (10**5, 10**6) if count <= format.max_tiles] or [format.max_tiles]:
            ours = measure(partial(written_bytes, tiles, name), repeats)
            met &= name != "svg" or ours.seconds <= SVG_TARGET * tiles / 1e5
            compare = name in BASELINES and tiles == 10**5
            plain = measure(partial(plainly_written_bytes, tiles, name)) if compare else None
            show(name, tiles, ours, f"{ours.result / 1e6:.1f}", plain)
    for tiles in (10**5, 2 * 10**5):  # the second is 100,000 rhombs
        ours, halves = (measure(partial(joined_bytes, tiles, "svg", join), repeats) for join in (True, False))
        met &= ours.seconds <= SVG_TARGET
        show("svg, joined, against halves", tiles, ours, f"{ours.result / 1e6:.1f}", halves)
    print("All targets are met." if met else "Some targets are missed.")
    return 0 if met else 1


if __name__ == "__main__":
    raise SystemExit(main())
