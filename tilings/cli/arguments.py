"""The commands' flags, with the help for each."""

import argparse
import re
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from .. import __version__
from .help import COMMANDS, PROGRAM, Help

BAD_INPUT = 2
DRAWING = {"export", "inflate"}  # the commands whose flags need the library
MEASURED = ("--fill", "--edge", "--line", "--sheet", "--kerf", "--sliver")  # whose values may come in several words

_N = "the order of symmetry: all angles of the tiles are multiples of π/n"
_FACTOR = (
    "the inflation factor, such as 1+a2, or its coefficients 1,1,0; "
    "a2, a3, … are the diagonals of a regular n-gon with side 1"
)
_TILES = (
    "the tile set: triangles by their angles in multiples of π/n, such as 1,2,4 1,3,3, where @ gives a scale, as in "
    "1,2,2@1/a2; or all; or half-rhombs; or special (default), the triangles that have a side of the longest length; "
    "or a JSON file or a classic's name, to search just its marking"
)
_ARROWS = "which arrows to try on the tiles' sides: all (default), or standard for the paper's parity rule"
_ARROWS_OR_OFF = f"{_ARROWS}; off ignores arrows and counts dissections"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: {message}. See '{self.prog} --help'.\n")


def _described(texts: Help) -> dict[str, Any]:
    """A parser's description and examples. We wrap the prose ourselves, so that argparse leaves the examples whole."""
    return {
        "description": textwrap.fill(f"{texts.summary} {texts.details}", 78, break_on_hyphens=False),
        "epilog": "\n  tilings ".join(["examples:", *texts.examples]),
        "formatter_class": argparse.RawDescriptionHelpFormatter,
    }


def _add_markings(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--kinds", default="1", help="allow up to so many kinds of edge for each length (default: 1); Penrose's need 2"
    )
    parser.add_argument("--plain", action="store_true", help="also allow plain edges, which have no arrow")


def make_parser(draws: bool = True) -> argparse.ArgumentParser:
    """The parser of all commands. Most values stay text, for the library's own readers.

    Without `draws`, it lacks the flags of drawings, whose choices take the library long to load.
    """
    parser = _Parser(prog="tilings", **_described(PROGRAM))
    parser.add_argument("--version", action="version", version=f"tilings {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str) -> argparse.ArgumentParser:
        # An abbreviated flag would stop working as soon as a later release adds a similar one.
        return commands.add_parser(name, help=COMMANDS[name].summary, allow_abbrev=False, **_described(COMMANDS[name]))

    serve = command("serve")
    serve.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: 127.0.0.1)")
    serve.add_argument(
        "--port", type=int, default=8000, help="the port to listen on; 0 picks a free port (default: 8000)"
    )

    search = command("search")
    search.add_argument("--n", required=True, help=_N)
    search.add_argument("--factor", required=True, help=_FACTOR)
    search.add_argument("--tiles", nargs="+", default=["special"], help=_TILES)
    _add_markings(search)
    search.add_argument("--arrows", default="all", help=_ARROWS_OR_OFF)
    search.add_argument(
        "--supertile",
        help="count all ways to fill one supertile, such as 1,2,4, including the ways that belong to no rule",
    )
    search.add_argument(
        "--method", default="regions", help="regions (default), or backtrack, the paper's much slower method"
    )
    search.add_argument(
        "--figure",
        metavar="FILE.svg",
        help="also draw the paper's figure: all results, with arcs between compatible ones",
    )
    search.add_argument(
        "--certificate",
        metavar="FILE.json",
        help="if the screen proves that there is no rule, write the proof, which 'tilings verify' checks",
    )
    search.add_argument("--json", action="store_true", help="write the answer as JSON")

    sweep = command("sweep")
    sweep.add_argument("--n", required=True, help=_N)
    sweep.add_argument(
        "--max-factor",
        required=True,
        help="the largest inflation factor: a decimal such as 6.5, or an exact factor; "
        "a bound with three or more decimals includes a factor that rounds to it",
    )
    sweep.add_argument("--tiles", nargs="+", default=[], help=_TILES)
    sweep.add_argument(
        "--subsets", default="", help="instead of --tiles, search all tile sets with this number of triangles"
    )
    _add_markings(sweep)
    sweep.add_argument("--arrows", default="all", help=_ARROWS_OR_OFF)
    sweep.add_argument("--json", action="store_true", help="write the outcome as JSON")

    hunt = command("hunt")
    hunt.add_argument("--n", required=True, help=_N)
    hunt.add_argument("--factor", required=True, help=_FACTOR)
    hunt.add_argument(
        "--tiles",
        nargs="+",
        default=["all"],
        help="the triangles that a set may use, each at most twice, such as 1,2,4 1,3,3 (default: all)",
    )
    hunt.add_argument("--arrows", default="all", help=_ARROWS)
    hunt.add_argument("--most", help="the largest number of prototiles to try (default: as many as a hunt allows)")
    hunt.add_argument("--json", action="store_true", help="write the outcome as JSON")

    find = command("find")
    find.add_argument("--n", required=True, help=_N)
    find.add_argument("--tiles", nargs="+", default=["special"], help=_TILES)
    find.add_argument("--factor", help=_FACTOR)
    find.add_argument("--max-factor", help="instead of --factor, take any inflation factor up to this bound")
    find.add_argument("--symmetric", action="store_true", help="ask for a rule with global n-fold symmetry")
    find.add_argument("--budget", help="the time limit, such as 2h (default: 10min)")
    find.add_argument("--seed", default="0", help="another seed gives the solver another order to try (default: 0)")
    find.add_argument(
        "-o",
        "--output",
        metavar="RULE.json",
        help="the file to write, whose suffix gives the format (default: standard output)",
    )
    find.set_defaults(format=None)

    atlas = command("atlas")
    atlas.add_argument("file", help="the file to write, compressed if its name ends in .gz")

    for searching in (search, sweep, hunt):
        searching.add_argument(
            "--budget",
            help="a time limit, such as 10min; a search that reaches it stops as incomplete, and can be resumed",
        )

    worker = command("worker")

    for working in (serve, search, sweep, hunt, find, atlas, worker):
        working.add_argument("--jobs", type=int, help="the number of worker threads (default: one for each core)")
        working.add_argument("--memory", help="the memory limit for each worker thread, such as 512M (default: 1G)")

    export = command("export")
    export.add_argument(
        "label",
        metavar="CLASS_LABEL",
        help="the label of a class; or one rule, given by its web address or as a .json file",
    )
    export.add_argument(
        "--pick",
        default="",
        help="which rule of the class: the number of one result for each prototile, such as 0,0,2; or random",
    )

    inflate = command("inflate")
    inflate.add_argument(
        "rules",
        nargs="+",
        metavar="RULE.json",
        help="one or more rule files or recipe steps; or one recipe file, or the web address of a tiling",
    )
    inflate.add_argument(
        "--level", help="how many times to apply the rule (default: the highest level with at most 4,000 tiles)"
    )
    inflate.add_argument(
        "--prototile", help="the prototile to start from, by its position in the set or by its angles (default: 0)"
    )
    inflate.add_argument(
        "--star", help="start from this vertex star instead, as 'tilings analyse' names it, such as 0a0bx7"
    )
    inflate.add_argument(
        "--random", action="store_true", help="make a random substitution: each tile chooses one of the rules at random"
    )
    inflate.add_argument(
        "--weights", help="with --random, the relative probability of each rule, such as 1,3 or '0,5 1/3'"
    )
    inflate.add_argument(
        "--order",
        help="the order in which several rules are applied, level by level: repeat (default), once, or random",
    )
    inflate.add_argument(
        "--seed", help="the seed for all random choices; the same seed gives the same patch (default: 0)"
    )
    inflate.add_argument(
        "--flips", help="rearrange tiles in the patch: '3 s100' makes flip number 3, then 100 random flips"
    )
    inflate.add_argument(
        "--as-rule",
        action="store_true",
        help="combine all levels into one substitution rule, and write that rule instead of the patch",
    )

    if draws:
        from .picture_flags import add_drawing

        add_drawing(export, inflate)

    bring = command("import")
    bring.add_argument(
        "file",
        help="the supertiles with their tiles, as JSON, CSV, SVG, PDF or any file of ours; - reads standard input",
    )
    bring.add_argument("--json", action="store_true", help="list the readings as JSON")
    bring.add_argument("--reading", metavar="K", help="write this reading as a rule file; the readings count from 0")
    bring.add_argument(
        "-o",
        "--output",
        metavar="RULE.json",
        help="the file for that reading, whose suffix gives the format (default: standard output)",
    )
    bring.set_defaults(format=None)

    verify = command("verify")
    verify.add_argument(
        "file", metavar="FILE.json", help="a file of a rule in any format, or a certificate; - reads standard input"
    )

    analyse = command("analyse")
    analyse.add_argument(
        "file", metavar="RULE.json", help="a rule file or the web address of a rule; - reads standard input"
    )
    analyse.add_argument("--json", action="store_true", help="write the analysis as JSON")
    analyse.add_argument(
        "--diffraction", metavar="FILE.png", help="also draw the diffraction pattern of the tiling's vertices"
    )
    analyse.add_argument("--peaks", metavar="FILE.csv", help="also list the Bragg peaks, with indices and intensities")
    analyse.add_argument("--internal", metavar="FILE.png", help="also draw the tiling's vertices in internal space")
    for name, what in (("star", "vertex star"), ("prototile", "prototile"), ("level", "level")):
        analyse.add_argument(f"--{name}", help=f"turn those three as the patch that inflate makes with this {what}")

    compare = command("compare")
    compare.add_argument(
        "rules", nargs=2, metavar="RULE", help="a rule file, the name of a classic, or the label or address of a rule"
    )
    compare.add_argument("--json", action="store_true", help="write the answer as JSON")

    dump = command("dump")
    dump.add_argument(
        "file",
        nargs="?",
        default="-",
        help="the file to write, compressed if its name ends in .gz (default: standard output)",
    )
    load = command("load")
    load.add_argument("file", help="a file written by 'tilings dump'; - reads standard input")

    manage = command("manage")
    manage.add_argument("arguments", nargs=argparse.REMAINDER, help="the Django command and its arguments")
    return parser


def attach_values(arguments: Sequence[str]) -> list[str]:
    """Say which arguments belong to a flag, where argparse would guess wrong.

    A factor may start with a minus sign, as in -1+a^2. After --join may come kinds of edges, or else the rule.
    A size may come in several words, as in --fill 60 x 40 cm.
    """
    attached: list[str] = []
    for argument in arguments:
        last = attached[-1] if attached else ""
        if last in ("--factor", "--max-factor", "--move", "--turn", *MEASURED) and not argument.startswith("--"):
            attached[-1] += f"={argument}"
        elif last.partition("=")[0] in MEASURED and _continues_measure(argument):
            attached[-1] += f" {argument}"
        elif last.partition("=")[0] == "--join" and _names_kinds(argument):
            attached[-1] += f"{',' if '=' in last else '='}{argument}"
        else:
            attached.append(argument)
    return ["--join=on" if argument == "--join" else argument for argument in attached]


def _continues_measure(argument: str) -> bool:
    """Whether it is a further word of a size, and no rule."""
    word = r"[0-9][0-9.,/]*|[x×\s]|mm|cm|m|in(?:ch(?:es)?)?|ft|pt|px|by|landscape|portrait|dis[ck]"
    return bool(re.fullmatch(f"(?>{word})+", argument, re.IGNORECASE)) and not Path(argument[:200]).is_file()


def _names_kinds(argument: str) -> bool:
    """Whether it is on, off, or single letters. Letters that run together must be in order, and name no rule."""
    if re.fullmatch(r"on|off|yes|no|true|false|[a-z]([\s,;+]+[a-z])*,?", argument.strip(), re.IGNORECASE):
        return not Path(argument).is_file()
    from searchcore.model import is_famous

    in_order = re.fullmatch("[a-z]+", argument) and list(argument) == sorted(set(argument))
    return bool(in_order) and not (Path(argument).is_file() or is_famous(argument))
