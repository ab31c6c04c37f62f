"""Bragg peaks, against the closed form for a model set and against plain sums."""

import csv
import io

import numpy as np
import pytest
import shapely

from searchcore import InputError, bragg_peaks, classic, fill, named_rule, vertex_table
from searchcore.formats import peaks_csv
from tests.known import LARGE, SIGNATURES


def test_ammann_beenker_has_the_fourier_transform_of_its_octagon():
    """With edges 1, the peak at (1/2) Σ h ζ₈^j has the intensity of the octagon's transform at its conjugate."""
    rule = classic("ammann-beenker").rule
    peaks, edge = bragg_peaks(rule), fill(rule, "A4", join=True).frame.edge / fill(rule, "A4", join=True).zoom
    star, indices = np.exp(1j * np.pi / 4 * np.arange(4)), np.stack(np.meshgrid(*[range(-4, 5)] * 4), -1).reshape(-1, 4)
    corners = np.stack(np.meshgrid(*[(-0.5, 0.5)] * 4), -1).reshape(-1, 4) @ star
    grid = np.add.outer(*np.outer([1, 1j], np.linspace(-1.3, 1.3, 300))).ravel()
    window = grid[
        shapely.contains_xy(shapely.MultiPoint(np.c_[corners.real, corners.imag]).convex_hull, grid.real, grid.imag)
    ]
    turn = np.sign(peaks.wave_vectors[1]).conjugate()  # The strongest lie along the edges.
    for wave, intensity in zip(peaks.wave_vectors[:120] * edge * turn, peaks.intensities, strict=False):
        (own,) = indices[abs(indices @ star / 2 - wave) < 1e-8]
        expected = abs(np.exp(2j * np.pi * (window.conjugate() * (own @ star**3 / 2)).real).mean()) ** 2
        assert intensity == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    "rule",
    [classic("penrose-rhombs").rule, classic("chair").rule, named_rule(LARGE, SIGNATURES)],
    ids=["unit", "integer", "sevenfold"],
)
def test_the_peaks_stand_on_another_patch_and_their_indices_give_them(rule):
    peaks = bragg_peaks(rule)
    points = vertex_table(fill(rule, "disc 1 m", tiles=12_000, move="3m,1m").patch()).xy
    sums = abs(np.exp(2j * np.pi * (peaks.wave_vectors[:40, None].conjugate() * points).real).mean(axis=1)) ** 2
    assert len(peaks) > 30 and sums == pytest.approx(peaks.intensities[:40], abs=0.04)
    assert peaks.indices @ peaks.basis == pytest.approx(peaks.wave_vectors)
    rows = list(csv.DictReader(io.StringIO(peaks_csv(peaks))))
    assert len(rows) == len(peaks) and (rows[0]["h1"], rows[0]["k"], rows[0]["intensity"]) == (
        "0",
        "0.00000",
        "1.00000",
    )


def test_a_factor_that_is_no_pisot_number_has_no_table():
    with pytest.raises(InputError, match="Pisot"):
        bragg_peaks(classic("danzer").rule)
