"""Downloaded peaks against downloaded vertices."""

import io

import numpy as np


def worst_miss(vertices, peaks):
    """The most by which the Fourier sum of the vertices in a disc misses the intensity of one of 40 strong peaks."""
    points, listed = (np.genfromtxt(io.StringIO(text), delimiter=",", names=True) for text in (vertices, peaks))
    places = points["x"] + 1j * points["y"]
    places -= places.mean()
    weights = np.cos(abs(places) / abs(places).max() * np.pi / 2) ** 2
    strong = listed[:40]
    phases = np.outer(strong["kx"], places.real) + np.outer(strong["ky"], places.imag)
    intensities = abs(np.exp(2j * np.pi * phases) @ weights / weights.sum()) ** 2
    return abs(intensities - strong["intensity"]).max()
