"""The commands of a release: their flags, and runs that use each of them."""

import re
import shutil

from ..running import flags, run
from . import save, since

LABEL = "n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1-BA.CBA.CBC"
WORK = "--jobs 1 --memory 64M"
STYLE = "--arrows off --size 8cm --title Seven"
LOOK = "--palette lagoon --background white --line 0.3mm --line-colour black"

# Each runs in a new installation, whose folder holds the release's rules/, recipes/, patches/ and certificates/.
RUNS = {
    "0.1.0": [
        f"search --n 7 --factor 1+a2 --tiles 1,2,4 1,3,3 2,2,3 --arrows standard --method regions --json {WORK}",
        "search --n 5 --factor -1+a^2 --supertile 1,2,2 --method backtrack --json",
        "search --n 7 --factor 2.8019",
        f"export {LABEL} --pick 0,0,2 --format json",
        "verify rules/seven.json",
    ],
    "0.2.0": [
        "search --n 5 --factor a2 --arrows standard --figure arcs.svg --budget 10min",
        f"sweep --n 5 --max-factor 2.7 --tiles special --arrows standard --budget 10min --json {WORK}",
        "sweep --n 4 --max-factor 1.5 --subsets 1 --json",
        f"hunt --n 5 --factor a2 --tiles all --arrows standard --most 3 --budget 10min --json {WORK}",
        f"export {LABEL} --pick random --colour rotation {STYLE} --output rule.svg",
        f"export {LABEL} --format jsonl --color prototile -o results.jsonl",
        "inflate rules/seven.json --level 2 --prototile 1 --seed 7 --flips s5 --format csv -o patch.csv",
        "inflate rules/seven.json rules/seven.json --order once --as-rule --color reflection",
        "inflate rules/seven.json rules/seven.json --random --weights 1,3 --level 2 --format recipe",
        f"inflate recipes/plain.json --star 0a0bx7 --level 1 --outlines --colour supertile {STYLE} --output star.png",
        "analyse rules/five.json --json --diffraction diffraction.png --internal internal.png",
        "manage check",
    ],
    "0.3.0": [
        f"search --n 5 --factor phi --tiles half-rhombs --kinds 2 --json {WORK}",
        f"search --n 4 --factor 2 --plain --json {WORK}",
        f"search --n 5 --factor phi^2 --tiles rules/penrose-rhombs.json --json {WORK}",
        f"search --n 8 --factor 1+a3 --tiles 1,3,4 2,2,4 2,3,3 1,2,5 --arrows standard --json {WORK}",
        f"search --n 7 --factor 9+a2 --certificate proof.txt --json {WORK}",
        f"sweep --n 5 --max-factor 1.7 --tiles half-rhombs --kinds 2 --plain --json {WORK}",
        "find --n 7 --factor 3+5a2+6a3 --symmetric --seed 1 --budget 10min --jobs 1 --memory 512M -o found.svg",
        "find --n 5 --tiles half-rhombs --max-factor 12 --jobs 1 --memory 512M --output found.svg",
        "find --n 7 --factor 9+a2 --jobs 1 --memory 512M",
        "verify certificates/all.json",
        "compare penrose-kites tuebingen --json",
        "compare rules/five.json rules/five.json --json",
        "import rules/penrose-rhombs.json --json",
        "import rules/five.json --reading 0 -o reading.json",
        "analyse penrose-rhombs --json --peaks peaks.txt",
        f"export penrose-kites --join {LOOK} -o rule.pdf",
        "export chair --format tiles -o rule.tiles.csv",
        "export penrose-rhombs --join a,d --loose 4,2 --edge 2cm --sheet A4 --kerf 0.2mm -o loose.dxf",
        "export penrose-rhombs --no-lines --line-color red -o rule.png",
        "inflate penrose-rhombs --level 3 --join --format tiles -o patch.tiles.csv",
        "inflate penrose-rhombs --level 3 --format vertices -o patch.vertices.csv",
        "inflate tuebingen --level 3 -o patch.xyz",
        "inflate penrose-rhombs --fill A5 --edge 3cm --trim whole --move 1cm,2cm --turn 10 --center star",
        "inflate penrose-kites --fill 640x480px --tiles 50 --centre middle --format recipe",
        f"inflate recipes/poster.json --ancestor 2 --outlines {LOOK} -o poster.png",
        "inflate recipes/poster.json --lines-only --sheet A5 -o poster.pdf",
        "inflate recipes/poster.json --merge --sliver 3mm --format cut-report -o panel.cut.json",
    ],
}


def record(install, folder):
    with install() as tilings:
        commands = re.findall(r"^    (\w+)", tilings.run("--help").stdout, re.MULTILINE)
        save(folder / "flags.json", {command: flags(tilings, command) for command in commands})
    runs = {}
    for line in since(RUNS, folder.name):
        with install() as tilings:
            shutil.copytree(folder, tilings.folder, dirs_exist_ok=True)
            runs[line] = run(tilings, line.split())
    save(folder / "commands.json.gz", runs)
