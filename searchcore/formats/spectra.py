"""Pictures of a tiling's vertices: their diffraction, and their place in internal space."""

import io
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..analysis import (
    MAX_PICTURE_TILES,
    MAX_PLANES,
    REACH,
    Peaks,
    check_rule,
    distinct_planes,
    in_plane,
    pose_in,
    round_patch,
)
from ..compose import Recipe
from ..errors import InputError
from ..model import Rule
from .rows import rows

MIN_PIXELS, MAX_PIXELS = 100, 2000
_NIGHT = ("#0B0D17", "#1B2150", "#53388A", "#B5507F", "#F0975A", "#FBE3A1", "#FFFFFF")  # ever lighter
_DEGREES = ("#4C6FE0", "#3FC1C9", "#F6E27F", "#F0784A", "#E0508F")
_FINE = 2  # samples along a pixel's side
_INTERNAL_VERTICES = 250_000


def diffraction_png(rule: Rule, pixels: int = 900, scale: bool = False, like: Recipe | None = None) -> bytes:
    """The intensity that equal scatterers on the vertices give, on a logarithmic scale, with 0 in the middle.

    `scale` adds a bar that measures the wave number, in waves for each unit of length. The picture is turned as the
    patch of the recipe `like` is.
    """
    import finufft

    _check(rule, pixels)
    size = _FINE * pixels
    # The largest patch whose peaks are still as wide as a sample, so that none can slip between them.
    radius = size / (4 * REACH)
    patch = round_patch(rule, radius, pose_in(rule, like))
    # This window falls smoothly to 0 at the rim, so that the patch's shape leaves no rings or streaks.
    weights = np.cos(np.abs(patch.offsets) / radius * np.pi / 2) ** 2
    phases = patch.offsets * (4 * np.pi * REACH / size)
    modes = (size + 1, size + 1)
    amplitudes = finufft.nufft2d1(-phases.imag, phases.real.copy(), weights + 0j, modes, eps=1e-5, nthreads=1)
    intensity = _halved(np.abs(amplitudes) ** 2 / (weights**2).sum())  # a random set would have 1
    glow = _blurred(intensity, 0.8) + 0.06 * _blurred(intensity, 2.2)
    brightness = np.log1p(glow / 0.35) / math.log1p(150 / 0.35)
    axis = np.linspace(-1, 1, pixels)
    rim = np.clip((1 - np.hypot(axis[:, None], axis)) / 0.06, 0, 1)
    return _png(_ramp(_NIGHT, brightness * rim), scale * pixels / 2 / REACH * patch.spacing)


def internal_png(rule: Rule, pixels: int = 900, like: Recipe | None = None) -> bytes | None:
    """One square for each plane of internal space, side by side; None where `internal_note` is None."""
    _check(rule, pixels)
    if not (planes := distinct_planes(rule)[:MAX_PLANES]):
        return None
    patch = round_patch(rule, math.sqrt(_INTERNAL_VERTICES / math.pi), pose_in(rule, like))
    side = pixels // len(planes)
    degrees, ranks = np.unique(patch.degrees, return_inverse=True)
    colours = _ramp(_DEGREES, ranks / max(len(degrees) - 1, 1))
    return _png(np.hstack([_scatter(in_plane(patch.points, rule.n, j), colours, side) for j in planes]))


def peaks_csv(peaks: Peaks) -> str:
    """A row for each peak: its indices, its wave vector with its length, and its intensity."""
    names = [f"h{i}" for i in range(1, len(peaks.basis) + 1)]
    waves = peaks.wave_vectors.round(5) + 0j
    template = "%d," * len(names) + "%.5f,%.5f,%.5f,%.5f\n"
    lines = rows(template, peaks.indices, waves, abs(peaks.wave_vectors), peaks.intensities)
    return ",".join([*names, "kx", "ky", "k", "intensity"]) + "\n" + "".join(lines)


def _check(rule: Rule, pixels: int) -> None:
    if not MIN_PIXELS <= pixels <= MAX_PIXELS:
        raise InputError(f"The picture can be {MIN_PIXELS} to {MAX_PIXELS:,} pixels wide, not {pixels:,}.", "pixels")
    check_rule("for this picture", rule, MAX_PICTURE_TILES)


def _scatter(points: NDArray[np.complex128], colours: NDArray[np.float64], side: int) -> NDArray[np.float64]:
    """Each pixel has the mean colour of its points, and is brighter where they are denser."""
    points = points - points.mean()
    points *= 0.47 * side / np.abs(points).max()
    cells = (side / 2 - points.imag).astype(int) * side + (side / 2 + points.real).astype(int)
    density, *channels = (
        _blurred(np.bincount(cells, weights, side * side).reshape(side, side), side / 800)
        for weights in (np.ones(len(cells)), *colours.T)
    )
    cover = 1 - np.exp(-2 * density / np.median(density.flat[cells]))
    mean = np.stack(channels, axis=-1) / np.maximum(density, 1e-9)[..., None]
    return np.asarray(mean * cover[..., None] + _ramp(_NIGHT, np.zeros(1)) * (1 - cover[..., None]))


def _halved(samples: NDArray[np.float64]) -> NDArray[np.float64]:
    """The mean over each pixel, from samples at its corners, at the middles of its sides and at its centre."""
    for _ in range(2):
        samples = (samples[:-2:2] + 2 * samples[1::2] + samples[2::2]).T / 4
    return samples


def _blurred(image: NDArray[Any], sigma: float) -> NDArray[np.float64]:
    """Pillow's blur takes no floats."""
    reach = math.ceil(4 * sigma)
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sigma) ** 2)
    for _ in range(2):
        padded = np.pad(image, ((reach, reach), (0, 0)))
        image = (np.lib.stride_tricks.sliding_window_view(padded, len(kernel), axis=0) @ (kernel / kernel.sum())).T
    return image


def _ramp(colours: Sequence[str], values: NDArray[np.float64]) -> NDArray[np.float64]:
    """Red, green and blue for values from 0 to 1, along a new last axis."""
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in colours])
    return np.stack([np.interp(values, np.linspace(0, 1, len(stops)), channel) for channel in stops.T], axis=-1)


def _png(colours: NDArray[np.float64], unit: float = 0) -> bytes:
    """With the pixels in a `unit` of the wave number, it gets a bar of a round length in its corner."""
    from PIL import Image, ImageDraw, ImageFont

    file, image = io.BytesIO(), Image.fromarray(colours.round().astype(np.uint8))
    if unit:
        step, room = image.width / 90, image.width / 5 / unit
        length = max(each for k in (1, 2, 5) if (each := k * 10.0 ** math.floor(math.log10(room))) <= room)
        canvas, left, bottom = ImageDraw.Draw(image), 2 * step, image.height - 2 * step
        canvas.line([left, bottom, left + length * unit, bottom], _NIGHT[-1], max(1, round(step / 3)))
        canvas.text((left, bottom - step), f"k = {length:g}", _NIGHT[-1], ImageFont.load_default(2.4 * step), "ls")
    image.save(file, "PNG", compress_level=4)
    return file.getvalue()
