"""However a rule in floats is written or drawn, it is read as the same rule."""

import json

import pytest

from searchcore import InputError, classic, import_rule, named_rule, to_svg
from searchcore.drawing import Style
from searchcore.formats import write
from searchcore.formats.reading import svg_paths
from searchcore.model import preferred_form
from tests.helpers.sketches import as_csv, as_svg, brought
from tests.known import LARGE, SIGNATURES

KITES = classic("P2")
DATA = brought(KITES.rule, 3)
BARE = [each["tiles"] for each in DATA]
TILES = [(j, i, tile) for j, tiles in enumerate(BARE) for i, tile in enumerate(tiles)]
CORNERS = [(j, i, k, x, y) for j, i, tile in TILES for k, (x, y) in enumerate(tile)]


def assert_kites(content):
    imported = import_rule(content)
    assert len(imported.readings) == 3 and imported.readings[0].as_given and imported.readings[0].classic == KITES


def by_numbers(tiles):
    vertices = sorted({tuple(corner) for tile in tiles for corner in tile})
    return {"vertices": vertices, "faces": [[vertices.index(tuple(corner)) for corner in tile] for tile in tiles]}


JSON_SHAPES = {
    "objects": DATA,
    "lists": BARE,
    "wrapped": {"title": "Mine", "n": 5, "prototiles": BARE[0], "Supertiles": DATA},
    "by name": {"factor": 1.618, "rule": {"dart": BARE[0], "kite": {"children": BARE[1]}}},
    "x and y": [[{"vertices": [{"x": x, "y": y} for x, y in tile]} for tile in tiles] for tiles in BARE],
    "six numbers": [[[v for corner in tile for v in corner] for tile in tiles] for tiles in BARE],
    "text": [[[[str(x), str(y)] for x, y in tile] for tile in tiles] for tiles in BARE],
    "closed rings in space": [[[[x, y, 0] for x, y in tile + tile[:1]] for tile in tiles] for tiles in BARE],
    "colour first": [[[0, *tile] for tile in tiles] for tiles in BARE],
    "pairs": [[each["supertile"], each["tiles"]] for each in DATA],
    "outline first": [[each["supertile"], *each["tiles"]] for each in DATA],
    "meshes": [by_numbers(tiles) for tiles in BARE],
    "one mesh": by_numbers([tile for _, _, tile in TILES]),
    "loose tiles": [tile for _, _, tile in TILES],
    "tiles with parents": {"tiles": [{"parent": j, "points": tile} for j, _, tile in TILES]},
}


@pytest.mark.parametrize("shape", JSON_SHAPES)
def test_json_as_programs_write_it(shape):
    assert_kites(json.dumps(JSON_SHAPES[shape]))


def table(rows, header="", delimiter=","):
    return header + "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def flat(tile):
    return [v for corner in tile for v in corner]


TEXTS = {
    "JSON Lines": "\n".join(map(json.dumps, DATA)),
    "a row for each tile": as_csv(DATA),
    "a row of totals": as_csv(DATA) + "Total,4,1,2,3,4,5,6",
    "names as typed": as_csv(DATA).replace("\n0,0", "\nDart.,0").replace("\n0,", "\nｄart,"),
    "UTF-16": as_csv(DATA).replace(",", "\t").encode("utf-16"),
    "decimal commas": "sep=;\nMy rule;;\n" + as_csv(DATA).replace(",", ";").replace(".", ","),
    "quoted decimal commas": table([j, *(f'"{v}"'.replace(".", ",") for v in flat(t))] for j, _, t in TILES),
    "only coordinates": table((flat(tile) for _, _, tile in TILES), delimiter=" "),
    "no header": table([i, "AB"[j], *flat(tile)] for j, i, tile in TILES),
    "all x first": table(([*flat(t)[::2], *flat(t)[1::2], j] for j, _, t in TILES), "Ax,Bx,Cx,Ay,By,Cy,Parent\n"),
    "brackets": table([j, *map(tuple, tile)] for j, _, tile in TILES),
    "with outlines": table([j, *flat(t)] for j, each in enumerate(DATA) for t in [each["supertile"], *each["tiles"]]),
    "a row for each corner": table(CORNERS[::-1], "Supertile,Tile ID,Vertex,X (mm),Y (mm)\n"),
    "corners without a header": table(CORNERS, delimiter="\t"),
    "only x and y": table((row[3:] for row in CORNERS), "x,y\n"),
    "for gnuplot": "# x y\n" + "\n".join(table(tile + tile[:1], delimiter=" ") for _, _, tile in TILES),
}


@pytest.mark.parametrize("layout", TEXTS)
def test_tables_as_people_save_them(layout):
    assert_kites(TEXTS[layout])


def relative(tile):
    (x, y), (p, q), (r, s) = tile
    return f"m {x},{y} {p - x:.4f},{q - y:.4f} l{r - p:.4f} {s - q:.4f}z"


def points(tile):
    return " ".join(map(str, flat(tile)))


def cloned(tile, prototile):
    """A clone of another tile, under the affine map that takes that to this one."""
    (a, b, c), (p, q, r) = ([complex(*z) for z in each] for each in (prototile, tile))
    det = ((b - a).conjugate() * (c - a)).imag
    right = ((q - p) * (c - a).imag - (r - p) * (b - a).imag) / det
    down = ((r - p) * (b - a).real - (q - p) * (c - a).real) / det
    shift = p - right * a.real - down * a.imag
    matrix = " ".join(str(v) for z in (right, down, shift) for v in (z.real, z.imag))
    return f'<use xlink:href="#one" transform="matrix({matrix})"/>'


def mark(tile):
    """A small triangle in a corner."""
    return [[(7 * u + v) / 8 for u, v in zip(tile[0], corner, strict=True)] for corner in tile]


INKSCAPE = f"""<?xml version="1.0" encoding="UTF-8"?>
<svg width="210mm" height="297mm" viewBox="0 0 210 297" xmlns="http://www.w3.org/2000/svg">
<defs><marker id="arrow"><path d="M 0,0 5,-5 -12.5,0 z"/></marker></defs>
<rect x="-9999" y="-9999" width="20000" height="20000" fill="white"/><text x="3" y="4">My rule</text>
<g transform="translate(10,-20) scale(0.26458)"><g transform="rotate(17 4 5)">
{"".join(f'<path style="fill:none;stroke:#000" d="{relative(tile)}"/>' for _, _, tile in TILES)}
{"".join(f'<polygon points="{points(each["supertile"])}"/>' for each in DATA)}
{"".join(f'<polygon points="{points(mark(tile))}"/>' for _, _, tile in TILES)}
<path d="M 0,0 C 9,9 20,9 30,0 Z"/></g></g>
<g style="display:none"><polygon points="0 0 1 0 1 1 0 1"/><polygon points="0 0 1 0 1 -1"/></g></svg>"""
ILLUSTRATOR = f"""<?xml version="1.0" encoding="iso-8859-1"?>
<!DOCTYPE svg [<!ENTITY ns_svg "http://www.w3.org/2000/svg"><!ENTITY st0 "fill:#FFF;">]>
<svg xmlns="&ns_svg;"><switch><g>{"".join(f'<polygon style="&st0;" points="{points(t)} "/>' for _, _, t in TILES)}
{"".join(f'<polyline fill="none" points="{points(t + t[:1])}"/>' for _, _, t in TILES)}</g></switch></svg>"""
CLONES = f"""<svg xmlns:xlink="http://www.w3.org/1999/xlink"><symbol id="one"><path d="M0 0H10V10z"/></symbol>
{"".join(cloned(tile, [[0, 0], [10, 0], [10, 10]]) for _, _, tile in TILES)}</svg>"""
DRAWINGS = {"polygons": as_svg(DATA), "Inkscape": INKSCAPE, "Illustrator": ILLUSTRATOR, "clones": CLONES}


@pytest.mark.parametrize("drawing", DRAWINGS)
def test_drawings_as_editors_save_them(drawing):
    assert_kites(DRAWINGS[drawing])


@pytest.mark.parametrize("name", ["P3", "P2", "Ammann-Beenker", "Danzer", "deltoid-7-2-1", "equithirds"])
def test_our_own_drawing_comes_back_as_its_rule(name):
    known = classic(name)
    assert import_rule(to_svg(known.rule)).meant.classic == known


@pytest.mark.parametrize("join", [False, True])
def test_a_drawing_that_names_its_rule_is_that_rule(join, tmp_path):
    notes = {"label": KITES.label, "signatures": KITES.signatures}
    (tmp_path / "rule.svg").write_bytes(b"".join(write(KITES.rule, "svg", Style(join=join), notes)))
    assert import_rule(tmp_path / "rule.svg").meant.classic == KITES


def test_a_name_that_the_drawing_has_outgrown_is_not_believed():
    rule = named_rule(LARGE, SIGNATURES)
    stale = f"<desc>label: {KITES.label} signatures: {', '.join(KITES.signatures)}</desc></svg>"
    assert import_rule(to_svg(rule).replace("</svg>", stale)).meant.rule == preferred_form(rule)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("hello, world", "no table of coordinates"),
        (b"PK\x03\x04\0\0", "Save the table as CSV"),
        (b"%PDF-1.7", "save it as SVG"),
        ("rule.csv", "name of a file"),
        ('{"n": 5}', "no supertiles"),
        ("[[[[0, 0], [1, null], [1, 1]]]]", "corner of tile 0 of supertile 0"),
        ("[[[[0, 0], [1, 1e300], [1, 1]]]]", "between -10¹² and 10¹²"),
        (as_csv(DATA).replace(str(BARE[0][1][0][0]), "n/a"), "has 'n/a' in column"),
        (as_csv(DATA).replace(".", ","), "part the cells by semicolons"),
        (as_csv(DATA) + as_csv(DATA).splitlines()[2], "Tile 1 of supertile 0 (line 7) overlaps"),
        (as_svg(DATA)[:-3], "not well-formed"),
        ("<svg><line x2='4'/></svg>", "no polygons"),
        ("<svg><polygon id='r' points='0 0 2 0 3 1 1 1'/><polygon points='0 0 2 0 1 -1'/></svg>", "'r') has 4 corners"),
        ('<svg><g id="a"><use href="#a"/></g></svg>', "too large"),
        ('<!DOCTYPE svg [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><svg>&b;</svg>', "entity 'b'"),
    ],
    ids=lambda value: value[:25],
)
def test_a_wrong_file_names_the_cause(content, cause):
    with pytest.raises(InputError) as caught:
        import_rule(content)
    assert cause in str(caught.value)


def test_a_drawing_opens_no_other_file(tmp_path):
    (other := tmp_path / "other.svg").write_text(as_svg(DATA).replace("<svg", '<svg id="a"'))
    with pytest.raises(InputError, match="entity 'other'"):
        import_rule(f'<!DOCTYPE svg [<!ENTITY other SYSTEM "{other.as_uri()}">]><svg>&other;</svg>')
    with pytest.raises(InputError, match="no polygons"):
        import_rule(f'<svg><use href="{other.as_uri()}#a"/></svg>')


def test_clones_of_clones_count_as_what_they_show(monkeypatch):
    monkeypatch.setattr(svg_paths, "MAX_ELEMENTS", 1000)
    doubling = "".join(f'<g id="g{i + 1}"><use href="#g{i}"/><use href="#g{i}"/></g>' for i in range(40))
    with pytest.raises(InputError, match="too large"):
        import_rule(f'<svg><g id="g0"/>{doubling}</svg>')
