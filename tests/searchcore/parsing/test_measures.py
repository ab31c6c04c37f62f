"""Frames, lengths and colours, as people type them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from searchcore import InputError
from searchcore.drawing import read_making
from searchcore.drawing.palettes import read_palette
from searchcore.parsing import (
    parse_angle,
    parse_colour,
    parse_length,
    parse_numbers,
    parse_offset,
    parse_shape,
    parse_whole,
)

SHAPES = {
    "600 x 400 mm": [
        "60x40cm",
        "600 × 400 mm",
        "0,6 x 0,4 m",
        "60 cm by 40 cm",
        " 60*40\u00a0CM ",
        "600mm x 40cm",
        "６０ｘ４０ｃｍ",
        "40 x 60 cm landscape",
    ],
    "609.6 x 457.2 mm": ['24" x 18"', "24 x 18 in", "24″×18″", "2' x 1' 6\"", "24x18 inches"],
    "297 x 210 mm": ["a4 landscape", "A4 (landscape)", "landscape A4", "DIN A4-landscape"],
    "297 x 420 mm": ["A3", "a3 portrait"],
    "841 x 1189 mm": ["A0"],
    "105 x 148 mm": ["A6"],
    "176 x 250 mm": ["B5"],
    "215.9 x 279.4 mm": ["US letter", "8½ x 11 in", "8 1/2 x 11 in"],
    "1920 x 1080 px": ["1920x1080 px", "1920 × 1080", "Full HD", "1,920 x 1,080 pixels"],
    "1200 x 800 mm": ["1,200 x 800 mm", "1.200 x 800 mm", "1 200 x 800 mm", "1,2 x 0,8 m"],
    "disc 300 mm": ["disc 30 cm", "30cm circle", "Ø 300 mm", "disk of radius 15 cm"],
}


@pytest.mark.parametrize(("text", "meant"), [(text, meant) for meant, texts in SHAPES.items() for text in texts])
def test_a_frame(text, meant):
    assert str(parse_shape(text)) == meant and parse_shape(meant) == parse_shape(text)


@pytest.mark.parametrize(("text", "offered"), [("60 x 40", "60 x 40 cm"), ("30 cm", "disc 30 cm")])
def test_a_frame_that_could_mean_two_things_gets_a_question(text, offered):
    with pytest.raises(InputError, match=r"Does .* mean .*\?") as error:
        parse_shape(text)
    assert offered in error.value.suggestions and all(map(parse_shape, error.value.suggestions))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "Cannot read"),
        ("A11", "Cannot read"),
        ("0 x 4 cm", "from 10 to 50,000 mm"),
        ("-60 x 40 cm", "from 10 to 50,000 mm"),
        ("90 x 90 m", "from 10 to 50,000 mm"),
        ("100.5 x 100 px", "whole number"),
        ("10 cm x 100 px", "one side only"),
    ],
)
def test_a_wrong_frame(text, cause):
    with pytest.raises(InputError, match=cause) as error:
        parse_shape(text)
    assert error.value.field == "fill"


def test_lengths_offsets_and_angles():
    assert [parse_length(text, "edge").to("mm") for text in ("2cm", "0,02 m", "½ in", "96 px")] == [20, 20, 12.7, 25.4]
    assert [each.value for each in parse_offset("0,5; −2 cm", "move")] == [5, -20]
    assert parse_angle("-22,5°", "turn") == -22.5
    with pytest.raises(InputError, match="2 mm, 2 cm"):
        parse_length("2", "edge")


@pytest.mark.parametrize("text", ["#2a9d8f", "2A9D8F", " # 2a9d8f;", "rgb(42, 157, 143)", "rgb(42 157 143)"])
def test_a_colour(text):
    assert parse_colour(text, "background") == "#2A9D8F"


@pytest.mark.parametrize(
    "text", ["#264653,#2a9d8f", "264653 2a9d8f", "['#264653', '#2a9d8f']", "https://example.org/palette/264653-2a9d8f"]
)
def test_a_palette_of_ones_own(text):
    assert read_palette(text).colours == ("#264653", "#2A9D8F")


def test_a_misspelt_palette_is_refused_with_the_likely_one():
    with pytest.raises(InputError, match="no palette") as error:
        read_palette("lagon")
    assert error.value.suggestions == ("lagoon",)


WORDS = [*"0123456789.,/x×-+ '\"½#()", "cm", "mm", "px", "in", "ft", "disc", "a4", "landscape", "9" * 30, "rgb", "%"]


@given(st.lists(st.sampled_from(WORDS), max_size=12).map("".join) | st.text(max_size=20))
def test_any_text_is_read_or_refused(text):
    readers = [parse_shape, parse_length, parse_offset, parse_angle, parse_colour, lambda text, _: read_palette(text)]
    readers += [lambda text, _, key=key: read_making({key: text}) for key in ("sheet", "kerf", "loose")]
    for read in readers:
        try:
            assert read(text, "field") is not None
        except InputError as error:
            assert error.field


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        *((text, [5, 6, 7]) for text in ("5-7", "5..7", "5–7", " 5 to 7", "5 - 7", "5,6,7", "[5; 6 7]", "5…7")),
        ("5, 7", [5, 7]),
        ("n = 5 and 8-9", [5, 8, 9]),
        ("8+", [8, 9]),
        ("≤ 1", [0, 1]),
        ("1,000", []),
    ],
)
def test_ranges_and_lists(text, meant):
    numbers = parse_numbers(text, lambda each: parse_whole(each, "It"))
    assert [k for k in range(10) if k in numbers] == meant


@pytest.mark.parametrize("text", ["7-5", "5-6-7", "-", "five", "5.5"])
def test_a_wrong_range(text):
    with pytest.raises(InputError):
        parse_numbers(text, lambda each: parse_whole(each, "It"))
