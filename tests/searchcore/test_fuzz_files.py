"""A damaged file of ours is read or refused, and never passes for its rule with a tile gone."""

import random
import re
from functools import cache

import pytest

from searchcore import InputError, Rule, SketchError, classic, verify
from searchcore.drawing import Style
from searchcore.formats import noted_page, open_rule, sketch_fault_svg, write
from tests.helpers.damage import misspelt
from tests.helpers.sketches import as_svg, brought

pytestmark = pytest.mark.slow

KNOWN = classic("penrose-kites")
NUMBERS = [b"0", b"-1", b"1e308", b"nan", b"9" * 30, b"", b"2", b"0.5", b"1e-300"]
STYLED = """<style>@media screen{.a>b,#c:not(.d){display:none!important}} g polygon{fill:rgb(1,2,3);opacity:50%}</style>
<symbol id="s" viewBox="0 0 9 9" preserveAspectRatio="xMinYMax slice"><rect width="10%" height="2mm"/></symbol>
<svg x="900" viewBox="1 1 5 5" width="9"><use href="#s" width="3" style="transform:rotate(3deg)"/></svg>"""


@cache
def sound_file(format, join):
    if format == "styled":
        return as_svg(brought(KNOWN.rule), STYLED).encode()
    notes = {"label": KNOWN.label, "signatures": KNOWN.signatures}
    return b"".join(write(KNOWN.rule, format, Style(size=40, join=join), notes))


def mutated(content, chance):
    way = chance.randrange(5)
    lines = content.splitlines(keepends=True)
    i = chance.randrange(len(lines))
    if way == 0:
        return b"".join(lines[:i] + lines[i + 1 :])
    if way == 1:
        return b"".join(lines[: i + 1] + lines[i:]) if chance.random() < 0.7 else b"".join(lines[:i])
    if way == 2:
        return misspelt(content.decode("latin-1"), chance).encode("latin-1", "replace")
    number = chance.choice(list(re.finditer(rb"-?[0-9][0-9.]*", content)))
    return content[: number.start()] + chance.choice(NUMBERS) + content[number.end() :]


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(
    "format",
    ["styled", "svg", "cut-svg", "tikz", "pdf", "png", "dxf", "sage", "gap", "csv", "tiles", "vertices", "xyz"],
)
def test_a_damaged_file_is_read_or_refused(format):
    refused = 0
    for seed in range(300 if format == "styled" else 100):
        content = mutated(sound_file(format, bool(seed % 2)), random.Random(seed))
        noted_page(content)
        try:
            opened = open_rule(content)
            refused += isinstance(opened, Rule) and bool(verify(opened))
        except InputError as error:
            refused += 1
            assert 0 < len(str(error)) < 1000
            assert not isinstance(error, SketchError) or "<path" in sketch_fault_svg(error)
    assert refused


@pytest.mark.parametrize("join", [False, True])
def test_a_drawing_without_any_one_of_its_tiles_is_not_its_rule(join):
    known = classic("ammann-beenker")
    svg = b"".join(write(known.rule, "svg", Style(join=join), {"label": known.label, "signatures": known.signatures}))
    paths = re.findall(rb'<path d="([^"]*)" fill="#\w+" stroke=', svg)
    # The prototiles stand at the left, and do not count.
    tiles = [tile for path in paths for tile in re.findall(b"M[^Z]*Z", path) if float(tile[1:].split(b",")[0]) > 350]
    assert len(tiles) >= 15
    for tile in tiles:
        with pytest.raises(InputError, match="does not show it"):
            open_rule(svg.replace(tile, b""))
