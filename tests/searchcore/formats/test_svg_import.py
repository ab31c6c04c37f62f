"""An SVG file is read as a browser shows it: with its style sheets, and with its inner viewports."""

import pytest

from searchcore import InputError, classic, import_rule
from searchcore.formats.reading.svg_paths import read_svg
from tests.helpers.sketches import as_svg, brought

TILE = '<polygon id="t" class="a b" points="0 0 10 0 0 10"/>'


def layer(css, attributes="", tile=TILE):
    return f'<svg><defs><style>{css}</style></defs><g id="layer" class="st0" {attributes}>{tile}</g></svg>'


def tile(attributes):
    return TILE.replace("/>", f" {attributes}/>")


SHOWN = {
    "class": (layer(".st0{display:none;}"), False),
    "a child cannot undo display": (layer(".st0{display:none}.a{display:inline}"), False),
    "a child can undo visibility": (layer(".st0{visibility:hidden}.a{visibility:visible}"), True),
    "visibility is inherited": (layer("#layer{visibility:collapse}"), False),
    "list, comment and CDATA": (layer("<![CDATA[/* .a{} */ .x, g > .b { DISPLAY : None }]]>"), False),
    "descendant": (layer("svg polygon.a.b{display:none}"), False),
    "another element": (layer("path.a{display:none} .st00{display:none} g:hover{display:none}"), True),
    "attribute selector": (layer("[id=t]{opacity:0}"), False),
    "an id beats a later class": (layer("#t{display:inline}.a{display:none}"), True),
    "the later of equals wins": (layer(".a{display:inline}.b{display:none}"), False),
    "a sheet beats an attribute": (layer(".st0{display:inline}", 'display="none"'), True),
    "style beats a sheet": (layer("#t{display:none}", tile=tile('style="display:inline"')), True),
    "important beats style": (layer(".a{display:none!important}", tile=tile('style="display:inline"')), False),
    "print only": (layer("@media print{.a{display:none}}"), True),
    "screen": (layer("@media screen{.a{display:none}}"), False),
    "after a font": (layer("@font-face{font-family:X;src:url(data:font/woff;base64,AAAA)}.a{display:none}"), False),
    "a clone inherits from its use": (
        f'<svg><style>use{{visibility:hidden}}</style><defs>{TILE}</defs><use href="#t"/></svg>',
        False,
    ),
    "a clone from a hidden layer": (layer(".st0{display:none}").replace("</svg>", '<use href="#t"/></svg>'), True),
    "a switch shows one child": (f"<svg><switch><g/>{TILE}</switch></svg>", False),
}


@pytest.mark.parametrize("case", SHOWN)
def test_styles_decide_what_is_shown(case):
    text, is_shown = SHOWN[case]
    assert len(read_svg(text).paths) == is_shown


def test_one_colour_names_one_prototile_however_it_is_given():
    tiles = [TILE, tile('style="fill:#F00"'), '<g fill="currentColor" color="rgb(255,0,0)"><path d="M0 0h1v1z"/></g>']
    assert {path.fill for path in read_svg(layer(".a{fill:red}", tile="".join(tiles))).paths} == {"#ff0000"}


def test_illustrators_hidden_layer_is_no_tile():
    kites = classic("P2")
    data = brought(kites.rule)
    x, y = data[0]["tiles"][0][0]
    draft = f'<g class="st3"><polygon class="st4" points="{x} {y} {x + 50} {y} {x + 70} {y + 9} {x} {y + 40}"/></g>'
    draft += as_svg(brought(classic("danzer").rule)).replace("<svg", '<svg class="st3"')
    sheet = '<style type="text/css">\n\t.st3{display:none;}\n\t.st4{display:inline;fill:#FFFFFF;}\n</style>'
    assert import_rule(as_svg(data, sheet + draft)).readings[0].classic == kites


def nested(attributes):
    return f'<svg viewBox="0 0 200 100" width="200" height="100"><svg {attributes}>{TILE}</svg></svg>'


def symbol(attributes, use):
    return f'<svg width="200" height="100"><symbol id="s" {attributes}>{TILE}</symbol><use href="#s" {use}/></svg>'


BOX = 'viewBox="0 0 10 10" width="40" height="20"'
# The left, the top, the width and the height of the tile
PLACED = {
    "centred": (nested(f'x="5" y="7" {BOX}'), (15, 7, 20, 20)),
    "at the end": (nested(f'{BOX} preserveAspectRatio="xMaxYMin meet"'), (20, 0, 20, 20)),
    "sliced": (nested(f'{BOX} preserveAspectRatio="xMidYMid slice"'), (0, -10, 40, 40)),
    "stretched": (nested(f'{BOX} preserveAspectRatio="none"'), (0, 0, 40, 20)),
    "without a size": (nested('viewBox="0,0,20,10"'), (0, 0, 100, 100)),
    "percentages and units": (
        nested('x="10%" y="0.25in" width="25%" height="50%" viewBox="0 0 10 10"'),
        (20, 24, 50, 50),
    ),
    "without a box": (nested('x="5" y="7" width="99"'), (5, 7, 10, 10)),
    "a symbol": (symbol('viewBox="-10 -10 20 20"', 'x="3" y="4" width="60" height="60"'), (33, 34, 30, 30)),
    "as Illustrator places it": (
        symbol('viewBox="-5 -5 20 20"', 'x="-5" y="-5" width="20" height="20" transform="matrix(2 0 0 -2 50 50)"'),
        (50, 30, 20, 20),
    ),
    "a symbol without a size": (symbol('viewBox="0 0 10 10"', ""), (50, 0, 100, 100)),
    "the outermost box": (f'<svg {BOX} preserveAspectRatio="none">{TILE}</svg>', (0, 0, 40, 20)),
    "a transform in a sheet": (layer(".a{transform:translate(5px, 6px) scale(2)}"), (5, 6, 20, 20)),
}


@pytest.mark.parametrize("case", PLACED)
def test_viewports_place_their_tiles(case):
    text, expected = PLACED[case]
    ((corners, *_),) = read_svg(text).paths
    xs = [z.real for z in corners]
    ys = [-z.imag for z in corners]
    assert (min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)) == pytest.approx(expected)


@pytest.mark.parametrize(
    "css",
    ["g " * 30 + "polygon{display:none}", ":is(" * 3000 + "a" + ")" * 3000 + "{fill:red}", ".a{fill:red}" * 10**5],
    ids=["deep", "nested", "long"],
)
def test_a_style_sheet_has_limits(css):
    with pytest.raises(InputError, match="styles are too large or too intricate"):
        read_svg(layer(css, tile="<g>" * 40 + TILE + "</g>" * 40))
