"""Seeded tables that are no circle. Each family maps (n, rng) to a table of features."""

import numpy as np


def _in_noise(points, sigma, rng):
    """The points with noise, in their own dimensions or in up to 30."""
    table = rng.normal(0, sigma, (len(points), max(points.shape[1], rng.choice([2, 5, 30]))))
    table[:, : points.shape[1]] += points
    return table


def _spectrum(rng):
    """Standard deviations: equal, two that stand out, or falling as a power."""
    p = rng.choice([2, 3, 5, 10, 50])
    two_leading = np.r_[1, 1, np.full(p - 2, rng.uniform(0.05, 0.6))]
    falling = np.arange(1, p + 1) ** -rng.uniform(0.2, 2)
    return [np.ones(p), two_leading, falling][rng.integers(3)]


def blob(n, rng):
    sizes = _spectrum(rng)
    return sizes * rng.normal(size=(n, len(sizes)))


def skewed_blob(n, rng):
    sizes = _spectrum(rng)
    return sizes * rng.gamma(rng.uniform(0.7, 4), size=(n, len(sizes)))


def square(n, rng):
    return _in_noise(rng.random((n, 2)), rng.uniform(0, 0.05), rng)


def _clusters(corners, n, rng):
    shares = rng.dirichlet(np.full(len(corners), 8))
    centres = corners + rng.normal(0, 0.05, corners.shape)
    return _in_noise(centres[rng.choice(len(corners), n, p=shares)], rng.uniform(0.05, 0.35), rng)


def two_clusters(n, rng):
    return _clusters(np.array([[0, 0], [1, 0]]), n, rng)


def three_clusters(n, rng):
    return _clusters(np.array([[0, 0], [1, 0], [0.5, 0.87]]), n, rng)


def three_quarter_arc(n, rng):
    angles = 1.5 * np.pi * rng.random(n)
    return _in_noise(np.c_[np.cos(angles), np.sin(angles)], rng.uniform(0, 0.25), rng)


def noisy_line(n, rng):
    return _in_noise(rng.random((n, 1)), rng.uniform(0.005, 0.06), rng)


def species_turnover(n, rng):
    """Root counts of species that each thrive on one stretch of a gradient."""
    sites, optima = rng.random((n, 1)), rng.uniform(-0.1, 1.1, 60)
    rates = rng.lognormal(2, 1, 60) * np.exp(-(((sites - optima) / rng.uniform(0.1, 0.4)) ** 2))
    counts = rng.poisson(rates * rng.lognormal(0, 0.5, (n, 60)))
    return np.sqrt(counts / counts.sum(axis=1, keepdims=True))


def star(n, rng):
    """Three branches from one point."""
    return _in_noise(np.eye(3)[rng.integers(3, size=n)] * rng.random((n, 1)), 0.04, rng)


NO_CIRCLES = [blob, skewed_blob, square, two_clusters, three_clusters, three_quarter_arc]
OTHERS = [noisy_line, species_turnover, star]
