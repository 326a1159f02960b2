"""Seeded synthetic data with a known order, one family for each way in which data is hard.

Each family maps (n, rng) to (data, options for `seriate`, true phases).
"""

import numpy as np
from scipy.spatial.distance import cdist


def ring(t, height=1.0):
    return np.c_[np.cos(2 * np.pi * t), height * np.sin(2 * np.pi * t)]


def arcs(t):
    apart = np.abs(t[:, None] - t)
    return np.minimum(apart, 1 - apart)


def mirrored(M):
    upper = np.triu(M, 1)
    return upper + upper.T


def noisy(points, sigma, rng):
    D = cdist(points, points)
    return mirrored(np.abs(D + rng.normal(0, sigma, D.shape)))


def spaced(n, rng):
    """Phases without large gaps, as when a turntable or a calendar is sampled."""
    return rng.permutation((np.arange(n) + rng.uniform(0, 0.8, n)) / n)


def entry_noise(n, rng):
    t = rng.random(n)
    return noisy(ring(t), 0.6, rng), {}, t


def feature_noise(n, rng, sigma=0.3):
    t = rng.random(n)
    X = rng.normal(0, sigma, (n, 20))
    X[:, :2] += ring(t)
    return X, {"metric": "euclidean"}, t


def thick_ring(n, rng):
    t = rng.random(n)
    return ring(t) + rng.normal(0, 0.25, (n, 2)), {"metric": "euclidean"}, t


def gross_outliers(n, rng):
    t = rng.random(n)
    wild = rng.choice([0.05, 50], (n, n)) * rng.random((n, n))
    return mirrored(np.where(rng.random((n, n)) < 0.1, wild, noisy(ring(t), 0.1, rng))), {}, t


def far_objects(n, rng):
    t = rng.random(n)
    remote = np.where(rng.random(n) < 0.06, rng.uniform(3, 30, n), 0)
    return mirrored(noisy(ring(t), 0.15, rng) + remote[:, None] + remote), {}, t


def uneven_sampling(n, rng):
    crowds = rng.choice([0.1, 0.45], n, p=[0.7, 0.3]) + rng.normal(0, 0.04, n)
    t = np.where(rng.random(n) < 0.75, crowds, rng.random(n)) % 1
    return noisy(ring(t), 0.15, rng), {}, t


def thin_loop(n, rng):
    t = spaced(n, rng)
    return ring(t, 0.12) + rng.normal(0, 0.012, (n, 2)), {"metric": "euclidean"}, t


def thin_noisy_loop(n, rng):
    t = rng.random(n)
    return noisy(ring(t, 0.25), 0.1, rng), {}, t


def folded_curve(n, rng):
    """A curve that nearly repeats itself after half a turn, like views of a car."""
    t = spaced(n, rng)
    sizes = np.array([0.35, 1, 0.2, 0.4, 0.1]) * rng.uniform(0.6, 1.4, 5)
    X = np.hstack([size * ring(k * t) for k, size in enumerate(sizes, 1)])
    return X + rng.normal(0, 0.03, X.shape), {"metric": "euclidean"}, t


def heavy_ties(n, rng):
    t = rng.random(n)
    return mirrored(1 + np.digitize(noisy(ring(t), 0.3, rng), [0.8, 1.6])), {}, t


def contact_map(n, rng):
    t = spaced(n, rng)
    coverage = rng.lognormal(0, 0.4, n)
    rate = 30 * np.outer(coverage, coverage) / (1 + n * arcs(t)) ** 1.5 + 0.05
    return mirrored(rng.poisson(rate)), {"similarity": True}, t


def read_overlaps(n, rng):
    """Overlap lengths between reads, with a few false matches."""
    t = spaced(n, rng)
    S = np.maximum(0, 1 - arcs(t) * n / 6) * rng.uniform(0.7, 1, (n, n))
    false = (rng.random((n, n)) < 0.1 / n) * rng.uniform(0.1, 0.6, (n, n))
    return mirrored(np.maximum(S, false)), {"similarity": True}, t


def with_missing(D, share, rng):
    return np.where(mirrored(rng.random(D.shape)) > 1 - share, np.nan, D)


FAMILIES = [
    entry_noise,
    feature_noise,
    thick_ring,
    gross_outliers,
    far_objects,
    uneven_sampling,
    thin_loop,
    thin_noisy_loop,
    folded_curve,
    heavy_ties,
    contact_map,
    read_overlaps,
]
