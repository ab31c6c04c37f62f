"""What people download a tiling for. A purpose chooses the first frame and look, the options, and the formats."""

from typing import NamedTuple


class Purpose(NamedTuple):
    """`fields` are those of a query. `frames` are the ones on offer, each with the words on its button."""

    name: str
    title: str
    fields: dict[str, str]
    frames: dict[str, str]
    formats: tuple[str, ...]

    @property
    def is_picture(self) -> bool:
        """Whether its files have colours and lines."""
        return "svg" in self.formats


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
        ),
        Purpose(
            "data",
            "Data",
            {"fill": "disc 20 cm", "tiles": "2000", "trim": "inside"},
            {"disc 20 cm": "Disc", "20 x 20 cm": "Square"},
            ("tiles", "vertices", "xyz", "json"),
        ),
    )
}
