"""Every file that we write of a rule comes back as that rule, and none passes for a rule that it no longer shows."""

import csv
import io
import random
import re

import ezdxf
import pypdf
import pytest
from PIL import Image, ImageDraw, PngImagePlugin

from searchcore import InputError, Rule, SketchError, classic, export, import_rule, inflate, named_rule, verify
from searchcore.drawing import Style, figure, read_making
from searchcore.formats import FORMATS, file_format, noted_page, open_rule, write
from searchcore.model import preferred_form, words_of, write_label
from tests.helpers.sketches import as_csv, brought
from tests.known import LARGE, SIGNATURES

RULE = named_rule(LARGE, SIGNATURES)
PENROSE = classic("penrose-rhombs").rule
ISOSCELES = named_rule("n8-1.1.6pmp-1.2.5mpp-2.2.4pmp-f0.1-B.aC.BD.cC", ["1r0", "ahg0", "bsmd0g"])
DRAWINGS = ("svg", "png", "pdf", "tikz", "cut-svg", "dxf")
EXACT = (*DRAWINGS, "json", "sage", "gap", "csv", "tiles")


def written(rule, format, **style):
    label = write_label(rule.prototiles, rule.factor, words_of(rule))
    return b"".join(write(rule, format, Style(**style), {"label": label, "signatures": rule.signatures}))


def assert_is(content, rule):
    opened = open_rule(content)
    assert isinstance(opened, Rule) and not verify(opened)
    assert (opened.prototiles, opened.factor, opened.signatures) == (rule.prototiles, rule.factor, rule.signatures)


def refusal(content):
    with pytest.raises(InputError) as caught:
        open_rule(content)
    return str(caught.value)


def test_no_format_is_left_out():
    assert {*EXACT, "vertices", "xyz", "cut-report"} == set(FORMATS)


@pytest.mark.parametrize("format", EXACT)
@pytest.mark.parametrize(("rule", "join"), [(ISOSCELES, False), (PENROSE, True)])
def test_a_file_comes_back_as_its_rule(rule, join, format):
    assert_is(written(rule, format, join=join, size=120), rule)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["ammann-beenker", "chair", "sphinx", "equithirds", "deltoid-7-2-2"])
@pytest.mark.parametrize("join", [False, True])
def test_the_files_of_a_classic_come_back(name, join):
    for format in EXACT:
        assert_is(written(classic(name).rule, format, join=join, size=120), classic(name).rule)


@pytest.mark.parametrize("format", ["vertices", "xyz"])
@pytest.mark.parametrize("rule", [RULE, PENROSE, classic("chair").rule])
def test_bare_vertices_have_their_rule_among_their_readings(rule, format):
    imported = open_rule(written(rule, format))
    assert preferred_form(rule) in [each.rule for each in imported.readings] and "no arrows" in imported.summary


@pytest.mark.slow
@pytest.mark.parametrize(
    ("format", "style"),
    [
        *((format, {"lines_only": True}) for format in ("svg", "png", "pdf", "tikz")),
        *((format, {"line": 0, "colour": "rotation", "palette": "sunset"}) for format in ("svg", "png")),
        *((format, {"background": "black", "line": 0.6, "arrows": False}) for format in ("svg", "png")),
        *((format, {"making": read_making({"kerf": "1.5"})}) for format in ("cut-svg", "dxf")),
        ("pdf", {"size": 600, "making": read_making({"sheet": "A4"})}),
    ],
)
def test_the_look_does_not_matter(format, style):
    assert_is(written(RULE, format, **{"size": 100} | style), RULE)


@pytest.mark.parametrize("format", ["dxf", "tikz", "sage", "gap"])
@pytest.mark.parametrize("ending", [b"\r", b"  \r\n"])
def test_the_ends_of_lines_do_not_matter(format, ending):
    assert_is(written(PENROSE, format).replace(b"\n", ending), PENROSE)


def test_kinds_joined_by_their_letters_are_found():
    assert_is(written(PENROSE, "svg", join="a,b,d"), PENROSE)


def test_a_drawing_without_a_name_is_imported():
    for format in ("pdf", "tikz"):
        assert import_rule(export(RULE, format)).meant.rule == preferred_form(RULE)


def robbed(svg, count):
    """Without the first tiles of its longest path of tiles."""
    outlines = max(re.findall(r'<path d="([^"]*)" fill="#\w+" stroke=', svg), key=len)
    assert outlines.count("Z") > count
    return svg.replace(outlines, outlines.split("Z", count)[-1])


def test_a_drawing_that_is_robbed_of_tiles_says_so():
    with pytest.raises(SketchError, match=r"names a rule, but does not show it.*the supertile of T"):
        open_rule(robbed(written(RULE, "svg").decode(), 3))
    joined = refusal(robbed(written(classic("ammann-beenker").rule, "svg", join=True).decode(), 1))
    assert "does not show it" in joined and "4 corners" not in joined


def test_a_turned_arrow_is_noticed():
    svg = written(RULE, "svg").decode()
    heads = max(re.findall(r'<path d="([^"]*)" fill="#\w+" />', svg), key=len)
    first = heads.partition("Z")[0]
    corners = [complex(float(x), float(y)) for x, y in re.findall(r"([\d.]+),([\d.]+)", first)]
    turned = "M" + " ".join(f"{z.real},{z.imag}" for z in (corners[0] + corners[2] - each for each in corners))
    assert "the arrows of 1 edge are turned or missing" in refusal(svg.replace(first, turned))


def test_another_rule_under_the_name_is_read_for_itself():
    stale = re.search("<desc>.*</desc>", written(PENROSE, "svg").decode(), re.DOTALL)[0]
    imported = open_rule(export(RULE, "svg").decode().replace("</svg>", f"{stale}</svg>"))
    assert imported.meant.rule == preferred_form(RULE) and "read without its name" in imported.summary


def test_an_editor_may_move_split_and_restyle_an_svg():
    svg = written(PENROSE, "svg", join=True).decode()
    shapes = [each for path in re.findall(r'<path d="([^"]*)" fill="#', svg) for each in path.split("Z") if each]
    random.Random(1).shuffle(shapes)
    resaved = f"""<?xml version="1.0"?>\r\n<svg:svg xmlns:svg="http://www.w3.org/2000/svg">
        <svg:rect width="900" height="900"/><svg:g transform="translate(7 9) scale(0.26)">
        {"".join(f'<svg:polygon class="st0" points="{each[1:]}"/>' for each in shapes)}
        </svg:g>{re.search("<desc>.*</desc>", svg, re.DOTALL)[0]}</svg:svg>"""
    assert_is(resaved.encode("utf-16"), PENROSE)


def test_a_tikz_picture_with_a_tile_commented_out():
    lines = written(RULE, "tikz").decode().splitlines()
    i = next(
        i
        for i in range(len(lines) - 1)
        if all(re.fullmatch(r"  \(.*cycle", line) for line in lines[i : i + 2]) and lines[i].count("(") == 3
    )
    assert_is("\r\n".join(lines), RULE)
    assert "does not show it" in refusal("\n".join([*lines[:i], f"%{lines[i]}", *lines[i + 1 :]]))


def resaved_pdf(change):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(written(RULE, "pdf")))
    content = writer.pages[0].get_contents()
    content.operations = change(content.operations)
    writer.pages[0].replace_contents(content)
    writer.pages[0].scale_by(0.7)
    writer.write(file := io.BytesIO())
    return file.getvalue()


def test_a_pdf_that_is_saved_again_and_one_that_is_robbed():
    def without_a_tile(operations):
        names = b"".join(name[:1] for _, name in operations)
        i = names.index(b"mllhmllh")
        return operations[:i] + operations[i + 4 :]

    assert_is(resaved_pdf(list), RULE)
    assert "does not show it" in refusal(resaved_pdf(without_a_tile))


def test_a_dxf_that_is_saved_again_and_one_that_is_robbed():
    document = ezdxf.read(io.StringIO(written(RULE, "dxf").decode()))
    document.write(file := io.StringIO())
    assert_is(file.getvalue(), RULE)
    document.modelspace().query("LINE")[0].destroy()
    document.write(file := io.StringIO())
    assert re.search(r"lacks \d+ of its \d+ edges", refusal(file.getvalue()))


def edited_png(change):
    image = Image.open(io.BytesIO(written(RULE, "png", size=100)))
    notes = PngImagePlugin.PngInfo()
    notes.add_itxt("Description", image.info["Description"], zip=True)
    change(image).save(file := io.BytesIO(), "PNG", pnginfo=notes, compress_level=1)
    return file.getvalue()


@pytest.mark.slow
def test_a_png_that_is_resized_and_some_that_are_changed():
    def erased(image):
        layout = figure(RULE, Style())
        tile = max((layer.polygons for layer in layout.layers if layer.fill and layer.stroke), key=len)[0]
        corners = tile * image.width / layout.size.real
        ImageDraw.Draw(image).polygon([(z.real, z.imag) for z in corners], (0, 0, 0, 0))
        return image

    assert_is(edited_png(lambda image: image.reduce(2)), RULE)
    assert re.search(r"1 of its \d+ tiles is missing", refusal(edited_png(erased)))
    assert "cropped" in refusal(edited_png(lambda image: image.crop((0, 0, image.width, 500))))
    assert "neither tiles nor lines" in refusal(edited_png(lambda image: Image.new("RGB", image.size)))
    assert "does not carry the name" in refusal(export(RULE, "png", size=30))


@pytest.mark.parametrize(
    ("format", "row"), [("sage", r"\d+ \d+ \d+ \d+\n(?=\"\"\"\))"), ("gap", r"\[[\d,]+\],\n(?=\]\))")]
)
def test_a_listing_is_read_for_what_it_lists(format, row):
    assert verify(open_rule(re.sub(row, "", written(RULE, format).decode(), count=1)))


@pytest.mark.parametrize("format", ["csv", "tiles", "vertices"])
def test_a_table_that_has_lost_a_row_is_refused(format):
    lines = written(RULE, format).decode().splitlines()
    assert re.search("gap|missing|Either rows were changed", refusal("\n".join(lines[:-4] + lines[-3:])))


@pytest.mark.parametrize("format", ["csv", "tiles"])
def test_a_table_as_a_spreadsheet_saves_it(format):
    header, *rows = csv.reader(written(RULE, format).decode().splitlines())
    i = header.index("supertile")
    assert_is("\n".join(",".join(row[:i] + row[i + 1 :]) for row in [header, *rows]), RULE)
    random.Random(2).shuffle(rows)
    rows = [[f"{float(cell):.6f}".replace(".", ",") if "." in cell else cell for cell in row] for row in rows]
    text = "sep=;\r\nMy rule\r\n" + "\r\n".join(";".join(row[::-1]) for row in [list(map(str.upper, header)), *rows])
    assert_is(text.encode("utf-8-sig"), RULE)


@pytest.mark.parametrize("format", ["csv", "tiles", "vertices", "xyz", "sage", "gap"])
def test_the_file_of_a_patch_is_refused_as_that(format):
    assert re.search("of a patch|a single patch", refusal(export(inflate(PENROSE, 3), format, join=True)))


def test_a_table_of_edges_names_the_column_that_it_has_lost():
    assert "lost its column end" in refusal(written(PENROSE, "csv").replace(b",end,", b",,"))


def test_files_that_hold_no_rule_say_so():
    assert "Bragg peaks" in refusal("h1,h2,h3,h4,kx,ky,k,intensity\n0,0,0,0,0.0,0.0,0.0,1.0\n")
    assert "`tilings load`" in refusal('{"format":"tilings-dump/2","version":"0.3.0"}\n{"kind":"end"}\n')
    assert "cutting report" in refusal(written(RULE, "cut-report"))
    assert "does not show it" in refusal(written(RULE, "dxf", making=read_making({"loose": "2"})))


def at_one_origin(rule):
    rows = [[z for corner in tile for z in (corner.real, corner.imag)] for p in rule.patches for tile in p.array.xy]
    return [",".join(f"{number:.6f}" for number in row) for row in rows]


@pytest.mark.parametrize("rule", [RULE, PENROSE, classic("tuebingen").rule, classic("deltoid-7-2-1").rule])
def test_supertiles_at_one_origin_need_no_column(rule):
    imported = import_rule("\n".join(["x1,y1,x2,y2,x3,y3", *at_one_origin(rule)]))
    assert preferred_form(rule) in [each.rule for each in imported.readings]


def test_supertiles_at_one_origin_and_in_no_order_are_refused_for_the_column():
    rows = at_one_origin(RULE)
    random.Random(0).shuffle(rows)
    assert "Add a column or a key 'supertile'" in refusal("\n".join(rows))


def test_an_import_says_when_it_has_turned_tiles_over():
    kites = classic("P2").rule
    assert not import_rule(as_csv(brought(kites))).caveat
    turned = import_rule(as_csv(brought(kites, shuffle_corners=True)))
    assert "turned over" in turned.summary and all(each.turned for each in turned.readings)


@pytest.mark.parametrize("format", [*DRAWINGS, "json", "sage", "gap"])
def test_a_long_page_note_is_read_back(format):
    page = "/compose/?step=chair&level=2&palette=%23264653,teal&flips=" + "1+" * 5000 + "1"
    content = b"".join(write(inflate(PENROSE, 2), format, Style(size=30), {"level": 2, "page": page, "star": "x"}))
    assert noted_page(content) == page and noted_page(written(PENROSE, format, size=30)) is None


@pytest.mark.parametrize("page", ["//example.org/", "/\\example.org", "https://example.org/"])
def test_a_page_of_another_site_is_no_note(page):
    assert noted_page(f"<svg><desc>page: {page}</desc></svg>") is None


@pytest.mark.parametrize("text", [LARGE, f"<https://example.org/rules/{LARGE}/>", "7 1+a2", '{"n": 5}', "x,y\n1,2"])
def test_names_and_other_texts_have_no_format(text):
    assert file_format(text) is None
