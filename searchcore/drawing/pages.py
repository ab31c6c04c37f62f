"""A picture split over sheets of paper, with marks for joining them. Places are in mm from the top left."""

import math
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from .figures import Places

MARGIN = 12  # round a sheet's part of the picture, since printers cannot reach the edge
BLEED = 2  # by which the picture runs on into the margin, so that an inexact cut leaves no white line
MAX_PAGES = 1_000
_MARK = 7  # the length of a crop mark


class Page(NamedTuple):
    """A sheet that shows the part of a picture with this `corner` and `size`, with that corner `at` a place."""

    paper: complex
    corner: complex
    size: complex
    at: complex = 0j
    marks: Places = np.empty((0, 2), complex)  # lines
    labels: tuple[tuple[str, complex], ...] = ()  # each by the middle of its baseline


def split(size: complex, paper: complex) -> list[Page]:
    """Row by row. The paper is turned if that saves sheets, and a picture that fits on one is centred there."""
    papers = paper, complex(paper.imag, paper.real)
    for each in papers:
        if min((each - size).real, (each - size).imag) > -1e-6:
            return [Page(each, 0j, size, (each - size) / 2)]
    paper = min(papers, key=lambda each: math.prod(_grid(size, each)))
    (columns, rows), room = _grid(size, paper), paper - 2 * MARGIN * (1 + 1j)
    if columns * rows > MAX_PAGES:
        raise InputError(
            f"This takes {columns * rows:,} sheets, and the limit is {MAX_PAGES:,}. Take larger ones.", "sheet"
        )
    pages = []
    for row, column in np.ndindex(rows, columns):
        corner = complex(column * room.real, row * room.imag)
        part = complex(min(room.real, size.real - corner.real), min(room.imag, size.imag - corner.imag))
        bleed, margin = BLEED * (1 + 1j), MARGIN * (1 + 1j)
        labels = _labels(row, column, rows, columns, part)
        pages.append(Page(paper, corner - bleed, part + 2 * bleed, margin - bleed, margin + _crop_marks(part), labels))
    return pages


def _grid(size: complex, paper: complex) -> tuple[int, int]:
    room = paper - 2 * MARGIN * (1 + 1j)
    return math.ceil(size.real / room.real - 1e-9), math.ceil(size.imag / room.imag - 1e-9)


def _crop_marks(part: complex) -> Places:
    """At each corner, both sides go on into the margin."""
    corners = np.array([0, part.real, 1j * part.imag, part]).repeat(2)
    outwards = np.array([-1, -1j, 1, -1j, -1, 1j, 1, 1j])
    return np.column_stack([corners, corners + _MARK * outwards])


def _labels(row: int, column: int, rows: int, columns: int, part: complex) -> tuple[tuple[str, complex], ...]:
    """The sheet's own name at the top, and in each margin the name of the sheet that is joined there."""
    middle, aside = MARGIN * (1 + 1j) + part / 2, BLEED + 3
    above = f", below {_name(row - 1, column)}" if row else ""
    own = complex(max(middle.real, MARGIN + 13), MARGIN - aside + 1)
    labels = [(f"Sheet {_name(row, column)}{above}", own)]
    for down, right, offset in (
        (0, -1, -part.real / 2 - aside),
        (0, 1, part.real / 2 + aside),
        (1, 0, 1j * (part.imag / 2 + aside)),
    ):
        if row + down < rows and 0 <= column + right < columns:
            labels.append((_name(row + down, column + right), middle + offset))
    return tuple(labels)


def _name(row: int, column: int) -> str:
    """As a spreadsheet names its cells."""
    letters, column = "", column + 1
    while column:
        column, place = divmod(column - 1, 26)
        letters = ascii_uppercase[place] + letters
    return f"{letters}{row + 1}"
