"""Straight cuts: as few as the edges allow, in an order that keeps a cutter's travel short."""

import math

import numpy as np

from ..drawing import Places
from ..model import Integers

_BLOCK = 500  # the cuts among which the nearest is sought


def straighten(xy: Places, edges: Integers, n: int) -> Integers:
    """The ends of the longest straight lines that the edges between some points make."""
    # Sound tiles have directions in multiples of π/n. A finer scale keeps the bends of any others.
    half_turn = 1024 * n
    turns = np.rint(np.angle(np.diff(xy[edges])[:, 0]) / np.pi * half_turn).astype(np.int64) % (2 * half_turn)
    edges = np.where(turns[:, None] < half_turn, edges, edges[:, ::-1])
    tails, tips = edges.T * half_turn + turns % half_turn
    _, earlier, later = np.intersect1d(tips, tails, return_indices=True)
    last = np.arange(len(edges))
    last[earlier] = later
    for _ in range(len(edges).bit_length()):
        last = last[last]
    return np.delete(np.column_stack([edges[:, 0], edges[last, 1]]), later, axis=0)


def order(cuts: Places) -> Places:
    """Always the nearest cut next, within blocks that snake across the sheet. So the time is linear."""
    middles = cuts.mean(axis=1)
    strips = np.array_split(np.argsort(middles.imag), math.isqrt(len(cuts) // _BLOCK) + 1)
    cuts = cuts[np.concatenate([s[np.argsort(middles.real[s] * (-1) ** i)] for i, s in enumerate(strips)])]
    starts, head = [], 0j
    for first in range(0, len(cuts), _BLOCK):
        ends = cuts[first : first + _BLOCK].flatten()
        for _ in range(len(ends) // 2):
            nearest = int(abs(ends - head).argmin())
            starts.append(2 * first + nearest)
            head = ends[nearest ^ 1]
            ends[nearest] = ends[nearest ^ 1] = np.inf
    return np.asarray(cuts.ravel()[np.array(starts, int)[:, None] ^ [0, 1]])
