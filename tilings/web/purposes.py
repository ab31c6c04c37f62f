"""What people download a tiling for. A purpose chooses the first frame and look, the options, and the formats."""

from collections.abc import Mapping
from typing import NamedTuple

from searchcore.drawing import PALETTES
from searchcore.parsing import is_word, tidy

# The panel's controls for colours and lines.
LOOK = (
    "palette",
    "colours",
    "colour",
    "ancestor",
    "background",
    "lines",
    "line",
    "line_colour",
    "outlines",
    "outline_levels",
    "arrows",
)
_SWITCHES = ("outlines", "arrows", "merge", "join", "lines_only")
_ANSWERS = dict.fromkeys(("yes", "true", "1"), "on") | dict.fromkeys(("no", "false", "0"), "off")


class Purpose(NamedTuple):
    """`fields` are those of a query. `frames` are the ones on offer, each with the words on its button."""

    name: str
    title: str
    fields: dict[str, str]
    frames: dict[str, str]
    formats: tuple[str, ...]
    patch_frame: str = ""  # into which all of a patch is first fitted if it cannot grow; without one, it covers a frame

    @property
    def is_picture(self) -> bool:
        """Whether its files have colours and lines."""
        return "svg" in self.formats

    @property
    def piece_size(self) -> dict[str, str]:
        """The one of its fields that says how large the pieces are."""
        return {key: text for key, text in self.fields.items() if key in ("edge", "tiles")}

    @property
    def controls(self) -> tuple[str, ...]:
        """Of the fields that go from one purpose to the next, those that its form shows."""
        return "join", "centre", "turn", *(LOOK if self.is_picture else ())


def as_controls(options: Mapping[str, str]) -> dict[str, str]:
    """The keys of a frame and a style, as a command or a file may spell them, in the words of the panel's controls."""
    fields = dict(options)
    for key in fields.keys() & {*_SWITCHES, "colour", "trim", "centre"}:
        word = tidy(fields[key])
        fields[key] = _ANSWERS.get(word, word)
    if palette := fields.get("palette", "").strip():
        if tidy(palette) in PALETTES:
            fields["palette"] = tidy(palette)
        else:
            fields["colours"] = fields.get("colours") or palette
            del fields["palette"]
    if "lines" not in fields and is_word(fields.get("line"), "none"):
        fields |= {"lines": "off", "line": ""}
    if fields.pop("lines_only", "") == "on":
        fields["lines"] = "only"
    if fields.get("outline_levels"):
        fields.setdefault("outlines", "on")
    return fields


PURPOSES = {
    each.name: each
    for each in (
        Purpose(
            "wallpaper",
            "Wallpaper",
            {"fill": "1920 x 1080 px", "tiles": "700", "palette": "lagoon"},
            {"1920 x 1080 px": "Full HD", "3840 x 2160 px": "4K", "1170 x 2532 px": "Phone"},
            ("png", "svg"),
        ),
        Purpose(
            "poster",
            "Poster",
            {"fill": "A3", "tiles": "900", "palette": "sunset"},
            {"A4": "A4", "A3": "A3", "A3 landscape": "A3 landscape", "A1": "A1", "18 x 24 in": "18 × 24 in"},
            ("pdf", "svg", "png"),
            patch_frame="A3 landscape",
        ),
        Purpose(
            "cutter",
            "Laser cutter",
            {"fill": "60 x 40 cm", "edge": "3 cm"},
            {"60 x 40 cm": "60 × 40 cm", "30 x 20 cm": "30 × 20 cm", "24 x 18 in": "24 × 18 in", "disc 30 cm": "Disc"},
            ("cut-svg", "dxf", "cut-report"),
        ),
        Purpose(
            "figure",
            "Paper figure",
            {"fill": "12 x 8 cm", "tiles": "200"},
            {"8 x 6 cm": "One column", "12 x 8 cm": "12 × 8 cm", "16 x 10 cm": "Full width", "disc 8 cm": "Disc"},
            ("pdf", "tikz", "svg"),
            patch_frame="12 x 8 cm",
        ),
        Purpose(
            "data",
            "Data",
            {"fill": "disc 20 cm", "tiles": "2000", "trim": "inside"},
            {"disc 20 cm": "Disc", "20 x 20 cm": "Square"},
            ("tiles", "vertices", "xyz", "json"),
            patch_frame="20 x 20 cm",
        ),
    )
}
