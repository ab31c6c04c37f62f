"""The Bragg peaks of a tiling's vertices, with their indices.

A vertex has whole coordinates in a basis of the module that the vertices span. For a Pisot factor, those stay close
to a linear function of its place. So each whole combination of the coordinates is nearly a plane wave, whose wave
vector is a candidate for a peak. The nearer it is to that wave, the stronger the peak.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ..algebra import Point, in_unit_ball
from ..compose import Recipe
from ..model import Integers, Rule
from ..progress import checkpoint
from .components import is_primitive
from .limits import MAX_PICTURE_TILES, Inapplicable, check_rule
from .orientations import Pose, pose_in
from .spectrum import has_pv_square, internal_planes
from .vertices import RoundPatch, in_plane, round_patch

REACH = 3.2  # the largest wave number, in waves for each mean distance between vertices
WEAKEST = 1e-3  # of the central peak
_RADIUS = 90  # of the patch, in those distances
_CANDIDATES = 60_000
_SPREAD = 1.0  # the largest standard deviation from the plane wave, in turns
_BALANCE = 3  # of the deviation against the wave number, in a basis that gives strong peaks small indices
_FINEST = 300  # the largest index of the module of the supertiles whose peaks are sought too

Floats = NDArray[np.float64]
Places = NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class Peaks:
    """Arrays with a row for each peak, from the strongest. Wave vectors are in waves for each unit of length."""

    basis: Places
    indices: Integers  # A wave vector is these times the basis.
    wave_vectors: Places
    intensities: Floats  # as a share of the central peak's
    vertices: int  # on which they were measured

    def __len__(self) -> int:
        return len(self.indices)


def bragg_peaks(rule: Rule, like: Recipe | None = None) -> Peaks:
    """The peaks that equal scatterers on the vertices give, down to a thousandth of the central one.

    They are turned as the patch of the recipe `like` is, and by default as the tilings that hold prototile 0 unturned.

    >>> peaks = bragg_peaks(classic("ammann-beenker").rule)
    >>> len(peaks.basis), peaks.intensities[:10].round(2).tolist().count(1.0)
    (4, 1)
    """
    check_rule("for its peaks", rule, MAX_PICTURE_TILES)
    if not (has_pv_square(rule.factor) and is_primitive(rule)):
        raise Inapplicable("Only a primitive rule whose factor, or its square, is a Pisot number has a table of peaks.")
    return _peaks(rule, pose_in(rule, like))


@lru_cache(maxsize=16)
def _peaks(rule: Rule, pose: Pose) -> Peaks:
    import finufft

    patch = round_patch(rule, _RADIUS, pose)
    places = patch.offsets * patch.spacing
    weights = np.cos(abs(patch.offsets) / _RADIUS * np.pi / 2) ** 2
    internal = [in_plane(patch.points - patch.points[0], rule.n, j) for j in internal_planes(rule.factor)]
    basis, deviations = _waves(_coordinates(rule, patch), [places, *internal], weights)
    change = _reduction(np.vstack([basis.real, basis.imag, deviations * _BALANCE / patch.spacing]))
    basis, deviations = change @ basis, deviations @ change.T
    indices, spreads = _candidates(basis * patch.spacing / REACH, deviations)
    waves = indices @ basis
    x, y, across, up = (part.copy() for z in (places, 2 * np.pi * waves) for part in (z.real, z.imag))
    intensities = abs(finufft.nufft2d3(x, y, weights + 0j, across, up, eps=1e-6, nthreads=1) / weights.sum()) ** 2
    strong = np.flatnonzero(intensities >= WEAKEST)
    strong = strong[np.argsort(spreads[strong], kind="stable")]
    kept = strong[_summits(waves[strong] * patch.spacing * _RADIUS, intensities[strong])]
    kept = kept[np.lexsort([np.angle(waves[kept]).round(6), abs(waves[kept]).round(4), -intensities[kept].round(3)])]
    return Peaks(basis, indices[kept], waves[kept], intensities[kept], len(places))


def _coordinates(rule: Rule, patch: RoundPatch) -> Floats:
    """Those of the vertices in a basis of their module. Where λ is no unit, it is that of some supertiles."""
    from flint import fmpz_mat

    points = (patch.points - patch.points[0]).astype(np.int64)
    near = points[np.argsort(abs(patch.offsets - patch.offsets[0]))[:400]]
    rows = [row for row in fmpz_mat(near.tolist()).hnf().tolist() if any(row)]
    own = best = np.array(rows, dtype=float)
    vectors = [Point(rule.n, tuple(map(int, row))) for row in rows]
    for _ in range(6):
        vectors = [rule.factor.point * each for each in vectors]
        inflated = np.array([each.coefficients for each in vectors], dtype=float)
        step = (inflated @ np.linalg.pinv(own)).round()
        if np.allclose(step @ own, inflated) and 1.5 < abs(np.linalg.det(step)) < _FINEST:
            best = inflated
    return np.asarray(points @ np.linalg.pinv(best))


def _waves(coordinates: Floats, planes: list[Places], weights: Floats) -> tuple[Places, Floats]:
    """For each coordinate the wave vector that fits it best, and a matrix whose columns hold what they miss by.

    The first plane is the physical one. Fitting the internal ones along with it keeps their noise out of its slopes.
    """
    root = np.sqrt(weights / weights.sum())[:, None]
    parts = root * np.column_stack([part for z in planes for part in (z.real, z.imag)] + [np.ones(len(weights))])
    slopes = np.linalg.lstsq(parts, root * coordinates, rcond=1e-9)[0][:2]
    missed = root * coordinates - parts[:, :2] @ slopes
    return slopes[0] + 1j * slopes[1], np.linalg.qr(missed - root * (root * missed).sum(axis=0)).R


def _candidates(basis: Places, deviations: Floats) -> tuple[Integers, Floats]:
    """The indices of waves within the unit disc that deviate little, and by how much."""
    rank = len(basis)
    ball, spread = math.pi ** (rank / 2) / math.gamma(rank / 2 + 1), _SPREAD
    while True:  # This ellipsoid holds the disc times a ball.
        form = np.vstack([basis.real, basis.imag, deviations / spread]) / math.sqrt(2)
        if ball / math.sqrt(np.linalg.det(form.T @ form)) <= _CANDIDATES or spread < 0.05:
            break
        spread *= 0.9
    change = _reduction(form)
    indices = in_unit_ball(form @ change.T) @ change
    indices = indices[abs(indices @ basis) <= 1]
    return indices, np.linalg.norm(indices @ deviations.T, axis=1)


def _reduction(columns: Floats) -> Integers:
    """The rows say how to combine the columns into an LLL-reduced basis."""
    from flint import fmpz_mat

    scaled = (columns.T * 2**40 / abs(columns).max()).round().astype(np.int64)
    return np.array(fmpz_mat(scaled.tolist()).lll(transform=True)[1].tolist(), dtype=np.int64)


def _summits(waves: Places, intensities: Floats) -> list[int]:
    """A peak is about 1 wide, and lends its intensity to the candidates on it. The first at its top stands for it."""
    kept, free = [], np.ones(len(waves), bool)
    for i, wave in enumerate(waves):
        checkpoint()
        if free[i] and intensities[i] >= 0.98 * intensities[near := abs(waves - wave) < 1.6].max():
            kept.append(i)
            free[near] = False
    return kept
