"""Filling a frame and writing it as SVG. The baseline inflates the whole patch, and then crops it.

Run from the checkout: .venv/bin/python -m benchmarks.frames
It exits with 1 if 100,000 tiles take 1 s or more.
"""

from functools import partial

from searchcore import classic, export, fill
from searchcore.framing import FramedPatch

from .drawing import SVG_TARGET, measure

FRAME = "3 x 2 m"


def filled(name: str, tiles: int, whole: bool = False) -> int:
    framed = fill(classic(name).rule, FRAME, tiles=tiles, join=True)
    if whole:  # at the first level that covers the frame
        recipes = (
            fill(framed.at(level), FRAME, edge=framed.frame.edge, join=True) for level in range(framed.level + 1)
        )
        framed = min(recipes, key=lambda each: each.level)
    patch = FramedPatch(framed.unframed.patch(), framed.frame, framed.centre) if whole else framed.patch()
    export(patch, "svg")
    return patch.count


def main() -> int:
    print("| tiling | tiles | seconds | added MB | baseline seconds | baseline MB |\n|---|--:|--:|--:|--:|--:|")
    met = True
    for name in ("danzer", "penrose-rhombs"):
        filled(name, 100)  # which loads shapely and builds the rule, before the processes fork
        for tiles in (10**5, 10**6):
            ours = measure(partial(filled, name, tiles), 3)
            met &= tiles > 10**5 or ours.seconds < SVG_TARGET
            plain = measure(partial(filled, name, tiles, True)) if tiles == 10**5 else None
            baseline = f"{plain.seconds:.2f} | {plain.megabytes:,.0f}" if plain else "|"
            print(f"| {name} | {ours.result:,} | {ours.seconds:.2f} | {ours.megabytes:,.0f} | {baseline} |", flush=True)
    print("The target is met." if met else "The target is missed.")
    return 0 if met else 1


if __name__ == "__main__":
    raise SystemExit(main())
