"""The flags that say how a picture looks, which frame it fills, and how it is made."""

import argparse

from searchcore.drawing import MAX_OUTLINE_LEVELS, PALETTES
from searchcore.formats import FORMATS


def add_drawing(export: argparse.ArgumentParser, inflate: argparse.ArgumentParser) -> None:
    """The format of the file that each of the two commands writes, and all that it may show."""
    for writing, more in ((export, "jsonl"), (inflate, "recipe")):
        formats = [*FORMATS, more]
        writing.add_argument(
            "--format", type=str.lower, choices=formats, metavar="FORMAT", help=f"the file format: {', '.join(formats)}"
        )
        writing.add_argument(
            "-o", "--output", help="the file to write, whose suffix gives the format (default: standard output)"
        )
        writing.add_argument(
            "--colour", "--color", help="colour the tiles by prototile (default), rotation, reflection or supertile"
        )
        writing.add_argument(
            "--arrows", help="draw the arrows: on or off (default: on where they are large enough to see)"
        )
        writing.add_argument(
            "--join",
            nargs="?",
            const="on",
            metavar="KINDS",
            help="leave out the edges between halves, so that rhombs, kites, darts and squares are single tiles; "
            "or leave out the kinds of edges with these letters, such as a,d",
        )
        _add_looks(writing)
        _add_making(writing)
        writing.add_argument("--size", help="the width of a drawing, such as 30cm")
        writing.add_argument("--title", help="a title to store in the file")
    inflate.add_argument("--outlines", action="store_const", const="on", help="draw the outlines of the supertiles")
    inflate.add_argument(
        "--ancestor", metavar="K", help="colour each tile as its ancestor K levels up, which --outlines then draws"
    )
    _add_frames(inflate)
    export.add_argument("--edge", metavar="LENGTH", help="the shortest edge of loose tiles (default: 3cm)")


def _add_looks(parser: argparse.ArgumentParser) -> None:
    """Colours and lines."""
    parser.add_argument(
        "--palette", help=f"your own colours, such as '#264653,#2a9d8f', or one of {', '.join(PALETTES)}"
    )
    parser.add_argument("--background", metavar="COLOUR", help="the colour behind the tiles (default: transparent)")
    parser.add_argument("--line", metavar="WIDTH", help="the width of the lines, such as 0.3mm or 1px")
    parser.add_argument("--line-colour", "--line-color", metavar="COLOUR", help="the colour of the lines")
    parser.add_argument("--no-lines", dest="line", action="store_const", const="none", help="draw no lines")
    parser.add_argument("--lines-only", action="store_const", const="on", help="leave the tiles unfilled")


def _add_frames(parser: argparse.ArgumentParser) -> None:
    """What only the patch of a recipe has: its outlines, the shape to cover, and its place on the tiling."""
    parser.add_argument(
        "--outline-levels", metavar="K", help=f"outline K levels of supertiles, from 1 to {MAX_OUTLINE_LEVELS}"
    )
    group = parser.add_argument_group("frames")
    group.add_argument(
        "--fill",
        metavar="FRAME",
        help="cover a frame, such as '60 x 40 cm', A3, 'A4 landscape', '1920x1080 px' or 'disc 30 cm'",
    )
    group.add_argument("--edge", metavar="LENGTH", help="the length of the shortest edge that is drawn, such as 2cm")
    group.add_argument(
        "--tiles",
        metavar="N",
        help="instead of --edge, about how many tiles it has (default: 1,000); or all, to fit the whole patch in",
    )
    group.add_argument(
        "--trim", help="tiles across the frame are cut (default), kept whole, or left out: cut, whole or inside"
    )
    group.add_argument("--move", metavar="X,Y", help="move the frame to the right and up, such as 5cm,-2cm")
    group.add_argument("--turn", metavar="DEGREES", help="turn the tiling anticlockwise in the frame")
    group.add_argument("--centre", "--center", help="middle (default), or star: the most symmetric vertex star")


def _add_making(parser: argparse.ArgumentParser) -> None:
    """What a printer or a cutter needs."""
    group = parser.add_argument_group("printing and cutting")
    group.add_argument("--sheet", metavar="SIZE", help="split a PDF, or lay loose tiles, over sheets such as A4")
    group.add_argument("--kerf", metavar="WIDTH", help="allow for the width of a cut, such as 0.2mm")
    group.add_argument("--merge", action="store_const", const="on", help="merge slivers into their neighbours")
    group.add_argument(
        "--sliver", metavar="WIDTH", help="narrower pieces are slivers (default: a third of the narrowest tile)"
    )
    group.add_argument(
        "--loose",
        metavar="COUNTS",
        help="lay out single tiles with their marks: so many of every shape, or of each, as in 20,12; "
        "or on, for those of the patch",
    )
