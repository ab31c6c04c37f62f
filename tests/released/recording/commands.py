"""The commands of a release: their flags, and runs that use each of them."""

import re
import shutil

from ..running import flags, run
from . import save, since

LABEL = "n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1-BA.CBA.CBC"
WORK = "--jobs 1 --memory 64M"
STYLE = "--arrows off --size 8cm --title Seven"

# Each runs in a new installation, whose folder holds the release's rules/, recipes/ and patches/.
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
