"""What `--help` says about each command: a line for the list of commands, a description, and examples."""

from typing import NamedTuple


class Help(NamedTuple):
    """The texts of one command. Each example is a command line without the program's name."""

    summary: str
    details: str
    examples: tuple[str, ...]


PROGRAM = Help(
    "Find, study and draw planar substitution tilings.",
    "A substitution rule enlarges a few triangles, the prototiles, by an inflation factor and cuts each into copies "
    "of the same triangles. Searches are stored in a local database, the catalogue.",
    ("serve", "search --n 7 --factor 1+a2", "search --help"),
)

_CLASS = "n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1-BA.CBA.CBC"

COMMANDS = {
    "serve": Help(
        "Start the web application.",
        "Open the address that it prints to search, browse and draw in your browser. The same process runs the "
        "searches that you launch there.",
        ("serve", "serve --port 8080 --jobs 2"),
    ),
    "search": Help(
        "Find all substitution rules for one tile set and one inflation factor.",
        "The rules are grouped into classes and stored in the catalogue. Each line of the answer gives the label of a "
        "class, which 'tilings export' takes, and the number of results (ways to fill the supertile) for each "
        "prototile. Run an interrupted search again to resume it.",
        (
            "search --n 7 --factor 1+a2",
            "search --n 8 --factor a3 --tiles 1,3,4 2,2,4",
            "search --n 5 --factor a2 --tiles half-rhombs --kinds 2",
        ),
    ),
    "sweep": Help(
        "Search every inflation factor up to a bound.",
        "A sweep searches one tile set, or all tile sets of one size, and lists the cases that have rules.",
        ("sweep --n 7 --max-factor 4.5", "sweep --n 9 --max-factor 4 --subsets 3"),
    ),
    "hunt": Help(
        "Find the fewest prototiles that have a rule at one inflation factor.",
        "A hunt tries every tile set of one prototile, then of two, and so on. A set may use a triangle twice, with "
        "different arrows.",
        ("hunt --n 7 --factor a2", "hunt --n 11 --factor a2+a4 --arrows standard"),
    ),
    "find": Help(
        "Find one rule at a factor that is too large to search through.",
        "A SAT solver looks among the rules whose vertices stay in a window of internal space, in ever larger "
        "windows. If it finds none, the command says what it tried and exits with 1; that does not prove that there "
        "is none.",
        (
            "find --n 7 --factor 3+5a2+6a3 -o rule.json",
            "find --n 11 --tiles half-rhombs --max-factor 28 --symmetric -o eleven.json",
        ),
    ),
    "atlas": Help(
        "Rebuild the atlas, the finished searches that ship with tilings.",
        "This runs each search of the atlas that your catalogue lacks, and writes the whole atlas as a dump. From an "
        "empty catalogue it takes more than an hour. You do not need it to browse the atlas.",
        ("atlas atlas.jsonl.gz",),
    ),
    "worker": Help(
        "Run the searches that are waiting in a catalogue.",
        "Use it to give a server more computing power. The catalogue may be on another machine.",
        ("worker --jobs 4 --memory 2G",),
    ),
    "export": Help(
        "Write one substitution rule as a picture or a data file.",
        "Name a class by the label that 'tilings search' prints, and choose one of its rules with --pick. With "
        "--format jsonl, the command writes all results of the class instead.",
        (f"export {_CLASS} --pick 0,0,1 -o rule.json", "export rule.json -o rule.svg"),
    ),
    "inflate": Help(
        "Draw a patch of a tiling by applying a rule repeatedly.",
        "The patch grows from one prototile or from a vertex star. Several rules take turns level by level, or, with "
        "--random, each tile chooses one of the rules at random. With --fill, it covers a frame of a real size.",
        (
            "inflate rule.json --level 3 -o tiling.svg",
            "inflate penrose-rhombs --join --fill 60x40cm --edge 2cm --palette lagoon -o panel.svg",
            "inflate one.json two.json --random --seed 7 -o mixed.png",
        ),
    ),
    "import": Help(
        "Make a rule of your own exact, from coordinates or a drawing.",
        "The file gives the triangles of each supertile as JSON, as CSV or as polygons in an SVG drawing; four "
        "decimals are enough. An isosceles tile can be read in two ways, so the command lists every reading that is a "
        "sound rule, and says whether it is a classic or in the catalogue.",
        ("import drawing.svg", "import tiles.csv --reading 0 -o rule.json"),
    ),
    "verify": Help(
        "Check a rule file or a certificate in exact arithmetic.",
        "If the file is not a valid substitution rule, the command names the first fault. The exit status is 0 for a "
        "sound rule, and 1 for a rule with a fault. A certificate, the proof that a search has no rule, is checked in "
        "the same way.",
        ("verify rule.json", "verify certificate.json"),
    ),
    "analyse": Help(
        "Compute a rule's tile frequencies, vertex stars, symmetry and cohomology.",
        "If the rule has a tiling with a centre of symmetry, the report names the vertex star at that centre. Pass "
        "the name to 'tilings inflate --star' to draw the tiling.",
        ("analyse rule.json", "analyse rule.json --diffraction pattern.png"),
    ),
    "compare": Help(
        "Say whether two rules give the same tilings, and why.",
        "Tilings are compared as bare triangles, up to scale, rotation and reflection. The answers 'same' and "
        "'different' come with a proof. If none is found, the command says what it tried.",
        ("compare penrose-kites tuebingen", "compare one.json two.json --json"),
    ),
    "dump": Help(
        "Write the whole catalogue to a file.",
        "Use the dump as a backup, or pass it to 'tilings load' to move or merge the catalogue into another.",
        ("dump backup.jsonl.gz",),
    ),
    "load": Help(
        "Add the contents of a dump to the catalogue.",
        "The dump is verified first. If any part of it is wrong, nothing is added.",
        ("load backup.jsonl.gz",),
    ),
    "manage": Help(
        "Run one of Django's management commands.",
        "Use it to administer a shared server, for example to create the first account.",
        ("manage createsuperuser", "manage check --deploy"),
    ),
}
