"""Peaks and pictures are turned as the patch is. The Fourier sum of its vertices shows that."""

import io

import numpy as np
import pytest
from PIL import Image

from searchcore import InputError, Recipe, bragg_peaks, classic, export, fill
from searchcore.analysis import REACH, round_patch
from searchcore.formats import diffraction_png, peaks_csv
from tests.helpers.spectra import worst_miss

AMMANN_BEENKER = classic("ammann-beenker").rule
EQUITHIRDS = classic("equithirds").rule  # Each level turns it by 30°.


def disc(rule, turn=0, **start):
    framed = fill(
        Recipe(rule, start.pop("level", 0), **start), "disc 1 m", tiles=6000, trim="inside", turn=turn, join=True
    )
    return framed.unframed, export(framed.patch(), "vertices").decode()


@pytest.mark.parametrize(
    ("rule", "start"),
    [
        (AMMANN_BEENKER, {"prototile": 0}),
        (AMMANN_BEENKER, {"prototile": 1, "turn": 15}),
        (EQUITHIRDS, {"level": 10}),
        (EQUITHIRDS, {"level": 11}),
        (classic("tuebingen").rule, {"prototile": 1}),
    ],
)
def test_the_vertices_of_a_patch_have_its_peaks(rule, start):
    recipe, vertices = disc(rule, **start)
    assert worst_miss(vertices, peaks_csv(bragg_peaks(rule, recipe))) < 0.05


def test_the_peaks_of_the_next_level_would_not_do():
    _, vertices = disc(EQUITHIRDS, level=10)
    assert worst_miss(vertices, peaks_csv(bragg_peaks(EQUITHIRDS, Recipe(EQUITHIRDS, 11)))) > 0.3


@pytest.mark.parametrize("level", [0, 1])
def test_the_picture_is_brightest_at_the_peaks(level):
    recipe = Recipe(EQUITHIRDS, level)
    picture = np.asarray(Image.open(io.BytesIO(diffraction_png(EQUITHIRDS, 300, like=recipe))).convert("L"))
    places = bragg_peaks(EQUITHIRDS, recipe).wave_vectors[:13] * round_patch(EQUITHIRDS, 10).spacing * 150 / REACH
    places = places[abs(places) < 135]
    assert len(places) > 6 and picture[(150 - places.imag).astype(int), (150 + places.real).astype(int)].min() > 200


def test_a_patch_of_another_rule_is_refused():
    with pytest.raises(InputError, match="this one rule"):
        bragg_peaks(EQUITHIRDS, Recipe(AMMANN_BEENKER, 1))
