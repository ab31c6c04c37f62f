"""The commands' flags and help texts."""

import argparse
from collections.abc import Sequence
from typing import NoReturn

from searchcore.formats import FORMATS

from .. import __version__

BAD_INPUT = 2


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: {message}. See '{self.prog} --help'.\n")


def make_parser() -> argparse.ArgumentParser:
    """The parser of all commands. Most values stay text, for the library's own readers."""
    parser = _Parser(prog="tilings", description="Find, study and draw planar substitution tilings.")
    parser.add_argument("--version", action="version", version=f"tilings {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        # An abbreviated flag would stop working as soon as a later release adds a similar one.
        return commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)

    serve = command("serve", "Serve the dashboard and run its searches.")
    serve.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: 127.0.0.1)")
    serve.add_argument("--port", type=int, default=8000, help="0 picks a free one (default: 8000)")

    search = command("search", "Search for rules and store them in the catalogue.")
    search.add_argument("--n", required=True, help="angles are multiples of π/n")
    search.add_argument("--factor", required=True, help="the inflation factor, such as 1+a2 or 1,1,0")
    search.add_argument("--tiles", nargs="+", default=["special"], help="special (default), all, or '1,2,4 1,3,3'")
    search.add_argument("--arrows", default="all", help="all (default), standard, or off to count dissections")
    search.add_argument("--supertile", help="count the results of this triangle alone, partial ones included")
    search.add_argument("--method", default="regions", help="regions (default), or the paper's backtrack")
    search.add_argument("--figure", metavar="FILE.svg", help="also draw all results, with arcs between compatible ones")
    search.add_argument("--json", action="store_true", help="write the answer as JSON")

    sweep = command("sweep", "Search every factor up to a bound, on one set or on all sets of a size.")
    sweep.add_argument("--n", required=True, help="angles are multiples of π/n")
    sweep.add_argument(
        "--max-factor",
        required=True,
        help="a decimal such as 6.5, or an exact factor; three or more decimals include a factor that rounds to them",
    )
    sweep.add_argument("--tiles", nargs="+", default=[], help="special (default), all, or '1,2,4 1,3,3'")
    sweep.add_argument("--subsets", default="", help="instead of --tiles: all sets of so many triangles")
    sweep.add_argument("--arrows", default="all", help="all (default), standard, or off to count dissections")
    sweep.add_argument("--json", action="store_true", help="write the outcome as JSON")

    hunt = command("hunt", "Find the sets with the fewest prototiles that carry a rule at a factor.")
    hunt.add_argument("--n", required=True, help="angles are multiples of π/n")
    hunt.add_argument("--factor", required=True, help="the inflation factor, such as 1+a2 or 1,1,0")
    hunt.add_argument("--tiles", nargs="+", default=["all"], help="to draw from, each at most twice (default: all)")
    hunt.add_argument("--arrows", default="all", help="all (default) or standard")
    hunt.add_argument("--most", help="the largest number of prototiles to try (default: up to the limit)")
    hunt.add_argument("--json", action="store_true", help="write the outcome as JSON")

    atlas = command("atlas", "Run those of the atlas's searches that this catalogue lacks, and write them as a dump.")
    atlas.add_argument("file", help="compressed if it ends in .gz")

    for searching in (search, sweep, hunt):
        searching.add_argument("--budget", help="the time after which a search stops as incomplete, such as 10min")

    worker = command("worker", "Run the searches of the catalogue, which may be on another machine.")

    for working in (serve, search, sweep, hunt, atlas, worker):
        working.add_argument("--jobs", type=int, help="worker threads (default: one for each core)")
        working.add_argument("--memory", help="the cap for each worker, such as 512M (default: 1G)")

    export = command("export", "Write one rule of a class, or with --format jsonl all its results.")
    export.add_argument("label", metavar="CLASS_LABEL", help="or a rule: its address, or a .json file")
    export.add_argument("--pick", default="", help="a result for each prototile, such as 0,0,2, or random")

    inflate = command("inflate", "Substitute a prototile again and again, and write the patch.")
    inflate.add_argument("rules", nargs="+", metavar="RULE.json", help="rule files or steps, or one recipe or address")
    inflate.add_argument("--level", help="how many times to substitute (default: as often as 4,000 tiles allow)")
    inflate.add_argument("--prototile", help="the one to start from, by its position or its angles (default: 0)")
    inflate.add_argument("--star", help="start from this vertex star instead, as `analyse` names it")
    inflate.add_argument("--random", action="store_true", help="each tile draws one of the rules")
    inflate.add_argument("--weights", help="with --random, one for each rule, such as 1,3 or '0,5 1/3'")
    inflate.add_argument("--order", help="of the rules over the levels: repeat (default), once, or random")
    inflate.add_argument("--seed", help="for all that is random (default: 0)")
    inflate.add_argument("--flips", help="rearrange the patch: '3 s100' is flip number 3, then 100 at random")
    inflate.add_argument("--as-rule", action="store_true", help="write all the levels as one rule")

    for writing, more in ((export, "jsonl"), (inflate, "recipe")):
        formats = [*FORMATS, more]
        writing.add_argument("--format", type=str.lower, choices=formats, metavar="FORMAT", help=", ".join(formats))
        writing.add_argument("-o", "--output", help="a file, whose suffix gives the format (default: standard output)")
        writing.add_argument("--colour", "--color", help="by prototile (default), rotation, reflection or supertile")
        writing.add_argument("--arrows", help="on or off (default: where they are large enough to see)")
        writing.add_argument("--size", help="the width of a drawing, such as 30cm")
        writing.add_argument("--title")
    inflate.add_argument("--outlines", action="store_const", const="on", help="draw the supertiles")

    verify = command("verify", "Check a rule exactly. Exits with 0 if it is sound, and with 1 if not.")
    verify.add_argument("file", metavar="RULE.json", help="- reads standard input")

    analyse = command("analyse", "Say what a rule is like: frequencies, vertex stars, symmetry and cohomology.")
    analyse.add_argument("file", metavar="RULE.json", help="or a rule's address; - reads standard input")
    analyse.add_argument("--json", action="store_true", help="write the analysis as JSON")
    analyse.add_argument("--diffraction", metavar="FILE.png", help="also draw the diffraction of its vertices")
    analyse.add_argument("--internal", metavar="FILE.png", help="also draw its vertices in internal space")

    dump = command("dump", "Write the whole catalogue, to move it or merge it into another.")
    dump.add_argument("file", nargs="?", default="-", help="compressed if it ends in .gz (default: standard output)")
    load = command("load", "Verify a dump and add it to the catalogue, all or nothing.")
    load.add_argument("file", help="- reads standard input")

    manage = command("manage", "Run a command of Django's, such as createsuperuser or check --deploy.")
    manage.add_argument("arguments", nargs=argparse.REMAINDER)
    return parser


def attach_factor(arguments: Sequence[str]) -> list[str]:
    """A factor may start with a minus sign, as in -1+a^2, which argparse would take for a flag."""
    joined: list[str] = []
    for argument in arguments:
        if joined[-1:] == ["--factor"] and not argument.startswith("--"):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined
