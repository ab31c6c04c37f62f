"""The pictures of diffraction and of internal space, and what is said of them."""

import io

import numpy as np
import pytest
from PIL import Image

from searchcore import Factor, InputError, Recipe, parse_factor
from searchcore.analysis.spectrum import internal_note, internal_planes, spectrum_note
from searchcore.analysis.vertices import distinct_planes, round_patch, vertices_note
from searchcore.formats.spectra import diffraction_png, internal_png
from tests.helpers.analysed import AMMANN_BEENKER, KITES, MARKED, RHOMBS, SEVENFOLD, TUEBINGEN, analysed, coloured


def brightness(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("L"), float)


def test_the_patch_fills_its_disc():
    for rule in TUEBINGEN, SEVENFOLD, MARKED, KITES, coloured(TUEBINGEN, 3), analysed(5, "2")[0][1].rule:
        patch = round_patch(rule, 30)
        assert len(patch.points) == pytest.approx(np.pi * 30**2, rel=0.03)
        assert abs(patch.offsets.mean()) < 0.5 and patch.degrees.mean() == pytest.approx(6, rel=0.02)


def test_a_square_lattice_has_the_dual_lattice_for_its_peaks():
    rule = next(analysis.rule for found, analysis in analysed(4, "2") if found.words == ("aa", "bb"))
    image = brightness(diffraction_png(rule, 320))
    rows, columns = np.nonzero(image > 200)
    waves = (columns - 159.5 + 1j * (rows - 159.5)) / 50
    # The short edges run at 45°, and all the lattice points within the rim are there.
    peaks = waves * np.exp(0.25j * np.pi)
    assert np.abs(peaks - peaks.round()).max() < 0.1
    assert set(peaks.round()) >= {complex(x, y) for x in range(-2, 3) for y in range(-2, 3)}
    assert np.median(image) < 20


def test_the_tuebingen_rule_diffracts_tenfold():
    image = Image.open(io.BytesIO(diffraction_png(TUEBINGEN, 300))).convert("L")

    def likeness(degrees):
        turned = image.rotate(degrees, Image.Resampling.BICUBIC, fillcolor=image.getpixel((0, 0)))
        return np.corrcoef(np.ravel(image), np.ravel(turned))[0, 1]

    assert likeness(36) > 0.9 > 0.5 > likeness(18)


def test_the_tuebingen_window_is_a_decagon():
    rows, columns = np.nonzero(brightness(internal_png(TUEBINGEN, 300)) > 60)
    radius = np.hypot(rows - rows.mean(), columns - columns.mean()).max()
    assert len(rows) / radius**2 == pytest.approx(5 * np.sin(np.pi / 5), rel=0.02)


def test_the_ammann_beenker_window_is_an_octagon_without_the_middles_of_the_rhombs():
    rows, columns = np.nonzero(brightness(internal_png(AMMANN_BEENKER, 300)) > 60)
    radius = np.hypot(rows - rows.mean(), columns - columns.mean()).max()
    assert len(rows) / radius**2 == pytest.approx(4 * np.sin(np.pi / 4), rel=0.02)
    assert (internal_planes(AMMANN_BEENKER.factor), distinct_planes(AMMANN_BEENKER)) == ((3, 5), (3,))
    patch = round_patch(AMMANN_BEENKER, 30)
    assert len(patch.points) == pytest.approx(np.pi * 30**2, rel=0.03) and patch.degrees.min() > 4
    assert "V2 of T(1,3,4)" in vertices_note(AMMANN_BEENKER.prototiles)
    assert vertices_note(RHOMBS.prototiles) is vertices_note(KITES.prototiles) is None


def test_internal_space_needs_an_irrational_pv_factor():
    def note(factor):
        return internal_note(factor, internal_planes(factor))

    assert internal_png(SEVENFOLD) is note(SEVENFOLD.factor) is note(Factor(4, [2, 0])) is None
    assert internal_planes(Factor(7, [0, 1, 1])) == (3, 5)
    assert internal_planes(Factor(10, [0, 0, 1, 0, 0])) == (3, 7)  # a_3 lies in the field of √5
    assert "4 dimensions" in note(Factor(7, [0, 1, 1]))
    assert "no unit" in note(Factor(5, [2, 2]))


def test_what_the_factor_implies():
    assert "no Bragg peak" in spectrum_note(SEVENFOLD.factor, True)
    for n in (4, 6, 8, 12):
        assert "its square is one, so the diffraction has Bragg" in spectrum_note(parse_factor(n, "a2"), True)
    assert "has Bragg peaks" in spectrum_note(TUEBINGEN.factor, True)
    assert "integer, and so a PV number, so the diffraction has Bragg" in spectrum_note(Factor(4, [2, 0]), True)


def test_limits():
    with pytest.raises(InputError, match="100 to 2,000 pixels"):
        diffraction_png(TUEBINGEN, 5000)
    with pytest.raises(InputError, match="too large for this picture"):
        diffraction_png(Recipe(TUEBINGEN, 10).rule())
