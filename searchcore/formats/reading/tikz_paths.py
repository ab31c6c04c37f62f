"""The paths of a TikZ picture, as we write it. TeX is not run, so macros and other ways to draw are not understood."""

import re
from collections.abc import Iterator

from ...errors import InputError
from .paths import MAX_CORNERS, Drawing, Path, drawing, is_polygon

_NUMBER = r"\s*(-?[0-9]{1,12}(?:\.[0-9]{1,30})?)\s*"
_POINT = re.compile(rf"\({_NUMBER},{_NUMBER}\)")
_STEP = re.compile(rf"(--\s*)?(?:{_POINT.pattern}|cycle)")
_COMMAND = re.compile(r"\\(?:path|draw|fill|filldraw)\b\s*(?:\[([^\]]{0,500})\])?")


def read_tikz(text: str) -> Drawing:
    """The paths of the commands that are not commented out."""
    code = re.sub("%.*", "", text)
    paths: list[Path] = []
    size = 0
    for statement in code.split(";"):
        if command := _COMMAND.search(statement):
            fill = re.search(r"fill=(\w+)", command[1] or "")
            for corners, closed in _runs(statement[command.end() :]):
                paths.append(Path(corners, is_polygon(corners, closed), fill and fill[1]))
                size += len(corners)
                if size > MAX_CORNERS:
                    raise InputError(f"The drawing is too large: the limit is {MAX_CORNERS:,} corners.")
    if re.search(r"\by\s*=\s*-", code):
        paths = [path._replace(corners=[z.conjugate() for z in path.corners]) for path in paths]
    return drawing(paths, 0.001)


def _runs(body: str) -> Iterator[tuple[list[complex], bool]]:
    """The corners of each run of lines in one command, and whether the run is closed."""
    if "foreach" in body:  # It repeats one shape at some places.
        places, _, shape = body.partition("}")
        offsets = [0j, *_points(shape)]
        yield from (([place + offset for offset in offsets], True) for place in _points(places))
        return
    corners: list[complex] = []
    for joined, x, y in _STEP.findall(body):
        if corners and not (joined and x):
            yield corners, not x
            corners = []
        if x:
            corners.append(complex(float(x), float(y)))
    yield corners, False


def _points(text: str) -> list[complex]:
    return [complex(float(x), float(y)) for x, y in _POINT.findall(text)]
