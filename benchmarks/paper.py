"""The paper's method at n=10,000, against one pass over the matrix."""

import os
from functools import partial

import numpy as np
from report import heading, row, seconds
from scipy.spatial.distance import cdist

import circseriation as cs

N = 10_000


def nested_phases(rng):
    """Pairs of pairs of pairs, which give the most levels and the most border candidates."""
    places = np.array([int(f"{i:b}", 3) for i in range(N)])  # binary digits, read in base 3
    return rng.permutation(places / (2 * places.max()))


def chords(phases):
    points = np.c_[np.cos(2 * np.pi * phases), np.sin(2 * np.pi * phases)]
    return cdist(points, points)


if __name__ == "__main__":
    rng = np.random.default_rng(0)
    heading("The paper's algorithm, n=10,000", "spacing", "threads", "seconds", "against D.sum()")
    for spacing, phases in {"random": rng.random(N), "nested pairs": nested_phases(rng)}.items():
        D = chords(phases)
        for threads in sorted({1, os.cpu_count()}):
            os.environ["CIRCSERIATION_THREADS"] = str(threads)
            ours, one_pass = seconds(partial(cs.seriate, D, method="recursive"), 3), seconds(D.sum)
            row(spacing, threads, f"{ours:.3g} / {one_pass:.3g}", f"{ours / one_pass:.0f}×")
