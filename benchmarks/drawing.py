"""Inflation and each file format on one core, with plain Python as the baseline in the same run.

Run from the checkout: .venv/bin/python -m benchmarks.drawing
"""

import argparse
import json
import statistics
import time
import tracemalloc
from collections.abc import Callable
from functools import partial

import svgwrite

from searchcore import BreakdownClass, Patch, Rule, inflate
from searchcore.formats.colours import colour
from searchcore.formats.writers import FORMATS, write

LABEL = "n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1-BA.CBA.CBC"
LEVELS = (6, 7, 8)  # 0.18, 1.4 and 11 million tiles
INFLATION_TARGET = 2.0  # seconds for a million tiles
SVG_TARGET = 1.0  # seconds for 100,000 tiles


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


def file_size(patch: Patch, count: int, format: str) -> int:
    # A fresh slice has no floats cached.
    return sum(map(len, write(Patch(patch.prototiles, patch.array[:count]), format)))


def seconds(task: Callable[[], object], repeats: int = 1) -> float:
    """The median time on the processor, which other programs disturb less than the wall's."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        task()
        times.append(time.process_time() - start)
    return statistics.median(times)


def traced(task: Callable[[], int]) -> tuple[int, float]:
    """A task's result, and the peak in MB of what Python and numpy allocate. Pillow's images are not seen."""
    tracemalloc.start()
    result, peak = task(), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return result, peak / 1e6


def count_inflated(rule: Rule, level: int) -> int:
    return len(inflate(rule, level).tiles)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3, help="runs of each task; the median is shown")
    repeats = parser.parse_args().repeats
    rule = BreakdownClass.from_label(LABEL).rule()
    met = True
    print("| task | tiles | seconds | peak MB | file MB | plain Python | speed-up |")
    print("|---|--:|--:|--:|--:|--:|--:|")

    def show(name: str, tiles: int, taken: float, peak: float, size: str, plain: float | None) -> None:
        baseline = f"{plain:.1f} s | {plain / taken:.1f}" if plain else " | "
        print(f"| {name} | {tiles:,} | {taken:.2f} | {peak:,.0f} | {size} | {baseline} |", flush=True)

    for level in LEVELS:
        task = partial(count_inflated, rule, level)
        taken, (tiles, peak) = seconds(task, repeats), traced(task)
        met &= taken <= INFLATION_TARGET * max(1, tiles / 1e6)
        plain = seconds(partial(plain_inflation, rule, level)) if level < LEVELS[-1] else None
        show("inflate", tiles, taken, peak, "", plain)

    patch = inflate(rule, 7)
    baselines = {"svg": plain_svg, "json": plain_json}
    for name, format in FORMATS.items():
        for tiles in [count for count in (10**5, 10**6) if count <= format.max_tiles] or [format.max_tiles]:
            task = partial(file_size, patch, tiles, name)
            taken, (size, peak) = seconds(task, repeats), traced(task)
            met &= name != "svg" or taken <= SVG_TARGET * tiles / 1e5
            plain = None
            if name in baselines and tiles == 10**5:
                plain = seconds(partial(baselines[name], Patch(patch.prototiles, patch.array[:tiles])))
            show(name, tiles, taken, peak, f"{size / 1e6:.1f}", plain)
    print("All targets are met." if met else "Some targets are missed.")
    return 0 if met else 1


if __name__ == "__main__":
    raise SystemExit(main())
