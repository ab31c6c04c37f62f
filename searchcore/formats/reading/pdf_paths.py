"""The paths that a PDF file paints."""

import io
from collections.abc import Iterator
from typing import Any, NamedTuple

import pypdf
from pypdf.generic import ContentStream

from ...errors import InputError
from ...importing import rounding_step
from .paths import Drawing, Path, drawing, is_polygon, is_straight

MAX_CONTENT = 4 * 2**20  # bytes of unpacked drawing commands, with each form counted as often as it is shown
MAX_DEPTH = 20  # of forms within forms

_FILLING = (b"f", b"F", b"f*", b"B", b"B*", b"b", b"b*")


class _State(NamedTuple):
    """The point x, y lies at `origin + x * right + y * up`."""

    right: complex = 1
    up: complex = 1j
    origin: complex = 0
    fill: str | None = None

    def place(self, z: complex) -> complex:
        return self.origin + z.real * self.right + z.imag * self.up

    def transformed(self, matrix: list[Any]) -> "_State":
        right, up, origin = map(self.place, _points(matrix))
        return _State(right - self.origin, up - self.origin, origin, self.fill)


def read_pdf(content: bytes) -> Drawing:
    """The straight paths on all pages."""
    try:
        document = pypdf.PdfReader(io.BytesIO(content))
        metadata = document.metadata or pypdf.DocumentInformation()
        # Our sheets each move one picture into view, so without the moves their parts fit together again.
        is_split = len(document.pages) > 1 and metadata.creator == "tilings"
        reader = _Reader(document, follows_transforms=not is_split)
        start = _State(up=-1j) if is_split else _State()
        paths = [path for page in document.pages for path in reader.paths(page.get_contents(), page, start, 0)]
    except InputError:
        raise
    except Exception:  # pypdf lets many kinds of errors out on a damaged file.
        raise InputError("The PDF is damaged or locked. Open it in a drawing program, and save it as SVG.") from None
    return drawing(paths, reader.step)


class _Reader:
    def __init__(self, document: pypdf.PdfReader, follows_transforms: bool) -> None:
        self.document = document
        self.follows_transforms = follows_transforms
        self.size = 0
        self.step = 0.0

    def paths(self, stream: Any, owner: Any, state: _State, depth: int) -> Iterator[Path]:
        """The paths in the stream of a page or a form, which is its `owner`."""
        if stream is None:
            return
        self.size += len(stream.get_data()) + 100
        if self.size > MAX_CONTENT or depth > MAX_DEPTH:
            raise InputError(f"The PDF is too large: the limit is {MAX_CONTENT // 2**20} MiB of drawing commands.")
        saved: list[_State] = []
        outline = _Outline()
        for operands, operator in ContentStream(stream, self.document).operations:
            if operator in (b"m", b"l", b"c", b"v", b"y", b"re", b"h"):
                outline.add(operator, _points(operands))
            elif operator in (b"S", b"s", b"n", *_FILLING):
                yield from self._painted(outline, operator, state)
                outline = _Outline()
            elif operator == b"q":
                saved.append(state)
            elif operator == b"Q" and saved:
                state = saved.pop()
            elif operator == b"cm" and self.follows_transforms:
                state = state.transformed(operands)
            elif operator in (b"g", b"rg", b"k", b"sc", b"scn"):
                state = state._replace(fill=" ".join(map(str, operands)))
            elif operator == b"Do" and (form := owner["/Resources"]["/XObject"][operands[0]])["/Subtype"] == "/Form":
                inside = state.transformed(form["/Matrix"]) if "/Matrix" in form else state
                yield from self.paths(form, form if "/Resources" in form else owner, inside, depth + 1)

    def _painted(self, outline: "_Outline", operator: bytes, state: _State) -> Iterator[Path]:
        if operator == b"n":  # It only clips.
            return
        is_filled = operator in _FILLING
        for i, corners in enumerate(outline.runs):
            if i not in outline.curved:
                closed = is_polygon(corners, is_filled or operator == b"s" or i in outline.closed)
                if closed and len(corners) == 3 and not self.step:
                    self.step = min(rounding_step(corners), 0.01) * abs(state.right)
                yield Path(list(map(state.place, corners)), closed, state.fill if is_filled else None)


class _Outline:
    """A path that is being built: its runs of corners, and the positions of those that are closed or curved."""

    def __init__(self) -> None:
        self.runs: list[list[complex]] = []
        self.closed: set[int] = set()
        self.curved: set[int] = set()

    def add(self, operator: bytes, points: list[complex]) -> None:
        if operator == b"m":
            self.runs.append(points)
        elif operator == b"re":
            corner, size = points
            self.runs.append([corner, corner + size.real, corner + size, corner + 1j * size.imag])
        elif operator != b"h":
            *handles, end = points
            if not is_straight(self.runs[-1][-1], handles, end):
                self.curved.add(len(self.runs) - 1)
            self.runs[-1].append(end)
        if operator in (b"re", b"h"):
            self.closed.add(len(self.runs) - 1)


def _points(numbers: list[Any]) -> list[complex]:
    return [complex(float(x), float(y)) for x, y in zip(numbers[::2], numbers[1::2], strict=True)]
