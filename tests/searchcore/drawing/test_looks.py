"""Palettes, backgrounds, lines and ancestors, as a reader of the file sees them."""

import io
from collections import Counter

import numpy as np
import pypdfium2
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from searchcore import InputError, classic, export, fill, inflate
from searchcore.drawing import PALETTES
from searchcore.formats.rows import decimal_rows
from tests.helpers.drawings import area, outlines, paths

PENROSE = classic("penrose-rhombs").rule
CARD = fill(PENROSE, "12 x 8 cm", edge="1 cm", join=True).patch()
OWN = ["#264653", "#E9C46A"]


def pages(content, scale=2):
    """Each page's size in mm, and its pixels."""
    found = pypdfium2.PdfDocument(content)
    return [(np.array(page.get_size()) * 25.4 / 72, page.render(scale).to_pil().convert("RGB")) for page in found]


def commonest(image, count):
    pixels = Counter(map(bytes, np.array(image.convert("RGB")).reshape(-1, 3)))
    return [f"#{each.hex().upper()}" for each, _ in pixels.most_common(count)]


def test_ones_own_colours_go_to_the_prototiles_in_every_format():
    assert {path.get("fill") for path in paths(export(CARD, "svg", palette=OWN))} - {"none"} == set(OWN)
    assert commonest(Image.open(io.BytesIO(export(CARD, "png", palette=OWN))), 2) == OWN
    assert commonest(pages(export(CARD, "pdf", palette=OWN))[0][1], 2) == OWN
    assert all(colour[1:].encode() in export(CARD, "tikz", palette=OWN) for colour in OWN)


@pytest.mark.parametrize("palette", PALETTES.values(), ids=PALETTES)
def test_a_named_palette_tells_any_number_of_prototiles_apart(palette):
    assert all(len(set(palette.take(count))) == count for count in range(1, 20))


def test_lines_have_their_width_and_colour_or_are_left_out():
    drawn = paths(export(CARD, "svg", line="0.3mm", line_colour="white"))
    pens = {(path.get("stroke"), path.get("stroke-width")) for path in drawn if path.get("stroke")}
    assert pens == {("#FFFFFF", f"{0.3 * 96 / 25.4:.3g}")}
    assert not any(path.get("stroke") for path in paths(export(CARD, "svg", line=0)))


@pytest.mark.parametrize("patch", [CARD, inflate(PENROSE, 4)], ids=["frame", "supertile"])
def test_lines_only_fill_nothing_but_the_background(patch):
    assert {path.get("fill") for path in paths(export(patch, "svg", lines_only=True, arrows=False))} == {"none"}
    image = Image.open(io.BytesIO(export(patch, "png", lines_only=True, background="navy", line="1mm")))
    assert commonest(image, 2) == ["#000080", "#F4F1EA"] and image.getextrema()[3] == (255, 255)


def test_tiles_take_the_colours_of_their_ancestors():
    def shares(level, **options):
        found = Counter()
        for path in paths(export(inflate(PENROSE, level), "svg", arrows=False, line=0, palette=OWN, **options)):
            found[path.get("fill")] += sum(abs(area(each)) for each in outlines(path))
        return found[OWN[0]] / found[OWN[1]]

    assert shares(6, ancestor=4) == pytest.approx(shares(2), rel=1e-3) != shares(6)
    with pytest.raises(InputError, match="1 to 6 levels up"):
        shares(6, ancestor=7)


def test_a_pdf_is_vectors_at_true_size():
    content = export(fill(PENROSE, "A3 landscape", join=True).patch(), "pdf", title="Pavage (été)")
    document = pypdfium2.PdfDocument(content)
    assert pages(content, 0.1)[0][0] == pytest.approx([420, 297], abs=0.01)
    assert {each.type for each in document[0].get_objects()} == {pypdfium2.raw.FPDF_PAGEOBJ_PATH}
    assert document.get_metadata_value("Title") == "Pavage (été)"


def test_sheets_cut_at_their_marks_join_to_the_whole_picture():
    poster = fill(PENROSE, "A3", tiles=150, join=True).patch()
    ((_, whole),), sheets = (pages(export(poster, "pdf", sheet=sheet), 2 * 25.4 / 72) for sheet in (None, "A4"))
    assert [size.round().tolist() for size, _ in sheets] == [[210, 297]] * 4
    joined = Image.new("RGB", whole.size)
    for i, (_, image) in enumerate(sheets):  # at 2 pixels to the mm, with margins of 12 mm
        joined.paste(image.crop((24, 24, 396, 570)), (i % 2 * 372, i // 2 * 546))
    assert abs(np.array(joined, int) - np.array(whole)).mean() < 6
    texts = [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(export(poster, "pdf", sheet="A4"))]
    assert "Sheet A1" in texts[0] and "B1" in texts[0] and "Sheet B2, below B1" in texts[3]


def test_a_page_that_no_reader_shows_is_refused():
    with pytest.raises(InputError, match="Give a sheet"):
        export(fill(PENROSE, "6 x 1 m").patch(), "pdf")


@given(st.lists(st.tuples(st.floats(-1e6, 1e6), st.floats(-1, 1)), min_size=1), st.integers(2, 6))
def test_numbers_are_written_as_python_writes_them(rows, decimals):
    expected = "".join(f"M{x:.{decimals}f},{y:.{decimals}f}Z" for x, y in rows)
    assert decimal_rows(np.array(rows), decimals, "M,", "Z") == expected
