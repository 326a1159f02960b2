"""The error of `angles` beside the MDS angle's, and how often `uncertainty` covers the truth.

Each family maps (points on the true curve, rng) to (data, options for `seriate`, each object's
noise). The ring's radius is 1. The last column is a rank correlation.
"""

import warnings
from functools import partial

import numpy as np
from hardships import mirrored, ring
from peers import as_dissimilarity
from report import heading, row
from scipy.spatial.distance import cdist
from scipy.stats import spearmanr

import circseriation as cs


def even(n, rng):
    return rng.random(n)


def crowded(n, rng):
    crowds = rng.choice([0.1, 0.45], n, p=[0.7, 0.3]) + rng.normal(0, 0.04, n)
    return np.where(rng.random(n) < 0.6, crowds, rng.random(n)) % 1


def levels(n, sigma, spread, rng):
    """Each object's noise, log-normal round `sigma`."""
    return sigma * rng.lognormal(0, spread, n)


def in_features(points, rng, sigma, p, spread=0.0, metric="euclidean"):
    noise = levels(len(points), sigma, spread, rng)
    X = noise[:, None] * rng.normal(size=(len(points), p))
    X[:, : points.shape[1]] += points
    turned = X @ np.linalg.qr(rng.normal(size=(p, p)))[0]
    return turned, {"metric": metric}, noise


def in_entries(points, rng, sigma, spread=0.0):
    noise = levels(len(points), sigma, spread, rng)
    sizes = np.hypot(noise[:, None], noise) / np.sqrt(2)
    return mirrored(np.abs(rng.normal(cdist(points, points), sizes))), {}, noise


def stretched(points, rng, **options):
    """Forty features that each follow a sine wave of their own height and timing."""
    return in_features(points @ rng.normal(size=(2, 40)) / np.sqrt(40), rng, p=40, **options)


def two_kinds(points, rng):
    """Every third object has three times the noise of the others, in 30 dimensions."""
    noise = np.where(np.arange(len(points)) % 3 == 0, 0.3, 0.1)
    X = np.pad(points, [(0, 0), (0, 28)]) + noise[:, None] * rng.normal(size=(len(points), 30))
    return X, {"metric": "euclidean"}, noise


def by_factor(points, rng, sigma):
    D = cdist(points, points)
    return mirrored(D * rng.lognormal(0, sigma, D.shape)), {}, np.ones(len(D))


FAMILIES = {
    "features, 0.1 in 2 dimensions": partial(in_features, sigma=0.1, p=2),
    "features, 0.3 in 2": partial(in_features, sigma=0.3, p=2),
    "features, 0.1 in 40": partial(in_features, sigma=0.1, p=40),
    "features, 0.3 in 40": partial(in_features, sigma=0.3, p=40),
    "features, 0.45 in 40": partial(in_features, sigma=0.45, p=40),
    "features, 0.2 in 300": partial(in_features, sigma=0.2, p=300),
    "features, correlation": partial(in_features, sigma=0.25, p=40, metric="correlation"),
    "features, cityblock": partial(in_features, sigma=0.25, p=40, metric="cityblock"),
    "features, an ellipse": partial(stretched, sigma=0.15),
    "entries, 0.1": partial(in_entries, sigma=0.1),
    "entries, 0.5": partial(in_entries, sigma=0.5),
    "entries, 1": partial(in_entries, sigma=1),
    "entries, by a factor": partial(by_factor, sigma=0.3),
    "by object, in 2 dimensions": partial(in_features, sigma=0.15, p=2, spread=0.5),
    "by object, in 40": partial(in_features, sigma=0.2, p=40, spread=0.5),
    "by object, of two kinds": two_kinds,
    "by object, in entries": partial(in_entries, sigma=0.3, spread=0.7),
}
LINES = ["features, 0.1 in 2 dimensions", "features, 0.3 in 40", "entries, 0.5", "by object, in 40"]


def errors(angles, phases):
    """Each angle's error, after the best turn and flip."""
    turns = [np.exp(1j * (way * angles - 2 * np.pi * phases)) for way in (1, -1)]
    best = max(turns, key=lambda z: abs(z.sum()))
    return np.abs(np.angle(best / best.sum()))


def errors_on_a_line(angles, positions):
    """The errors after the best shift and stretch, on a line of length π; and that stretch."""
    slope, intercept = np.polyfit(np.pi * positions, angles, 1)
    return np.abs((angles - intercept) / slope - np.pi * positions), abs(slope)


def mds_coordinates(data, options):
    """The first two coordinates of classical scaling, each of length one."""
    B = as_dissimilarity(data, options) ** 2
    B -= B.mean(axis=0)
    return np.linalg.eigh(B.mean(axis=1, keepdims=True) - B)[1][:, :-3:-1].T


def scores(family, density, n, seed, topology="circular"):
    """Our median error, that of MDS, the coverage, and how the widths follow the objects' noise."""
    rng = np.random.default_rng([seed, n])
    truth = density(n, rng)
    points = ring(truth) if topology == "circular" else np.pi * truth[:, None]
    data, options, noise = family(points, rng)
    result = cs.seriate(data, topology=topology, **options)
    x, y = mds_coordinates(data, options)
    if topology == "circular":
        ours, theirs, stretch = errors(result.angles, truth), errors(np.arctan2(y, x), truth), 1
    else:
        (ours, stretch), (theirs, _) = (errors_on_a_line(a, truth) for a in (result.angles, x))
    follows = spearmanr(result.uncertainty, noise).statistic if np.ptp(noise) else np.nan
    return np.median(ours), np.median(theirs), np.mean(ours < result.uncertainty / stretch), follows


def table(title, names, density, topology="circular", repeats=(8, 2), first_seed=100):
    columns = ["error, rad", "over MDS", "covered"]
    heading(title, "noise", *(f"{c}, n={n}" for n in (100, 400) for c in columns), "width ~ noise")
    for name in names:
        cells = []
        for n, count in zip((100, 400), repeats):
            seeds = range(first_seed, first_seed + count)
            runs = [scores(FAMILIES[name], density, n, seed, topology) for seed in seeds]
            ours, theirs, covered, follows = np.mean(runs, axis=0)
            cells += [f"{ours:.3f}", f"{ours / theirs:.2f}", f"{covered:.0%}"]
        row(name, *cells, f"{follows:.2f}")


if __name__ == "__main__":
    warnings.filterwarnings("ignore", "the data does not support")
    table("Rings, evenly sampled", FAMILIES, even)
    table("Rings with two crowds", FAMILIES, crowded, repeats=(4, 1))
    table("Lines", LINES, even, "linear", repeats=(4, 1))
