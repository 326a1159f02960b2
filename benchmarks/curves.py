"""Seeded random curves, open or closed, for data that is not a plain ring with one flaw.

Each family maps (n, rng, circular) to (data, options for `seriate`, true positions), and draws its
own shape, sampling and level of noise, so that no two seeds pose the same problem.
"""

import numpy as np
from hardships import mirrored, spaced
from scipy.spatial.distance import cdist


def between(low, high, rng):
    """A number whose logarithm is uniform."""
    return np.exp(rng.uniform(np.log(low), np.log(high)))


def positions(n, rng):
    return spaced(n, rng) if rng.random() < 0.6 else rng.random(n)


def apart(s, t, circular):
    gaps = np.abs(s[:, None] - t)
    return np.minimum(gaps, 1 - gaps) if circular else gaps


def smooth_curve(t, sizes, features, rng, circular):
    """Harmonics of the given sizes, in random directions, scaled to a mean square radius of 1."""
    turns = np.outer(t, np.arange(1, len(sizes) + 1)) * np.pi
    waves = (
        np.hstack([f(2 * turns) * sizes for f in (np.cos, np.sin)])
        if circular
        else np.cos(turns) * sizes
    )
    X = waves @ rng.normal(size=(waves.shape[1], features))
    return X / np.sqrt(X.var(axis=0).sum())


def unevenly(t, rng):
    """The same order at a speed that varies up to twentyfold, as from night to rush hour."""
    grid = np.linspace(0, 1, 200)
    speed = np.exp(
        sum(rng.uniform(0, 0.8) * np.cos(2 * np.pi * (k * grid + rng.random())) for k in (1, 2))
    )
    return np.interp(t, grid, np.cumsum(speed) / speed.sum())


def noise_like(X, size, rng):
    return rng.normal(0, size / np.sqrt(X.shape[1]), X.shape)


def winding(n, rng, circular):
    """A smooth curve with little noise, whose second harmonic may outweigh the first."""
    t, sizes = positions(n, rng), rng.lognormal(0, 0.5, 6) / np.arange(1, 7) ** rng.uniform(0.7, 2)
    X = smooth_curve(unevenly(t, rng), sizes, int(between(4, 60, rng)), rng, circular)
    return X + noise_like(X, between(0.02, 0.4, rng), rng), {"metric": "euclidean"}, t


def one_profile(n, rng, circular):
    """Features that all rise and fall nearly together, so that the curve is thin and folded."""
    t, sizes = spaced(n, rng), 1 / np.arange(1, 7) ** rng.uniform(1, 2)
    moved, thickness = unevenly(t, rng), between(0.1, 0.6, rng)
    X = thickness * smooth_curve(moved, sizes, int(between(8, 100, rng)), rng, circular)
    X[:, :1] += smooth_curve(moved, sizes, 1, rng, circular)
    return X + noise_like(X, thickness * between(0.05, 0.8, rng), rng), {"metric": "euclidean"}, t


def noisy_gradient(n, rng, circular):
    """A simple curve under heavy noise, which is larger in some directions and for some objects."""
    t, features = positions(n, rng), int(between(3, 100, rng))
    X = smooth_curve(t, rng.uniform(0.1, 0.5) ** np.arange(3), features, rng, circular)
    spectrum = np.arange(1, features + 1) ** -rng.uniform(0, 0.7)
    noise = noise_like(X, between(0.25, 0.7, rng) * features**0.25, rng) * spectrum
    X += noise / np.sqrt(np.mean(spectrum**2)) * rng.lognormal(0, rng.uniform(0, 0.4), (n, 1))
    return X, {"metric": "euclidean"}, t


def species_turnover(n, rng, circular):
    """Counts of species that each have a best place on the gradient, and on a second one."""
    t, species = positions(n, rng), int(between(15, 150, rng))
    best = rng.random(species) if circular else rng.uniform(-0.2, 1.2, species)
    widths = between(0.06, 0.3, rng) * rng.lognormal(0, 0.3, species)
    logs = rng.normal(0, 1, species) - 0.5 * (apart(t, best, circular) / widths) ** 2
    logs += rng.uniform(0, 0.7) * np.outer(rng.normal(size=n), rng.normal(size=species))
    shares = np.exp(logs + rng.normal(0, rng.uniform(0.2, 1.2), logs.shape))
    total = int(between(30, 500, rng))
    X = np.array([rng.multinomial(total, row / row.sum()) for row in shares]) / total
    return (
        (X, {"metric": "braycurtis"}, t)
        if rng.random() < 0.5
        else (np.sqrt(X), {"metric": "euclidean"}, t)
    )


def drift(n, rng, circular):
    """A walk that forgets where it was, seen through noise, as in a core or along a chromosome."""
    t = positions(n, rng)
    covariance = np.exp(-apart(t, t, circular) / between(0.1, 1, rng))
    X = rng.multivariate_normal(np.zeros(n), covariance, int(between(6, 100, rng)), method="eigh").T
    return (
        X + rng.normal(0, between(0.1, 1, rng) * X.std(axis=0).mean(), X.shape),
        {"metric": "euclidean"},
        t,
    )


def ratings(n, rng, circular):
    """Judged dissimilarities: they level off, each has its own error, and objects have biases."""
    t = positions(n, rng)
    moved = unevenly(t, rng) if rng.random() < 0.5 else t
    D = 1 - np.exp(-apart(moved, moved, circular) / between(0.1, 1, rng))
    bias = rng.normal(0, rng.uniform(0, 0.4), n)
    D += D.std() * (bias[:, None] + bias + rng.normal(0, between(0.1, 1, rng), D.shape))
    return mirrored(D - D.min() + 0.01), {}, t


def item_correlations(n, rng, circular):
    """Questionnaire items or genes, which follow the curve with unequal strength."""
    t, people = positions(n, rng), int(between(20, 300, rng))
    X = smooth_curve(t, rng.uniform(0.1, 0.6) ** np.arange(3), people, rng, circular)
    X = X * rng.uniform(0.4, 1, (n, 1)) + rng.normal(0, people**-0.5, people) * rng.uniform(
        0, 0.8, (n, 1)
    )
    X += noise_like(X, between(0.5, 1.5, rng), rng)
    return mirrored(cdist(X, X, "correlation")), {}, t


def graves(n, rng, circular):
    """Presence of types that each had their season. Some graves are rich, and some nearly empty."""
    t, types = positions(n, rng), int(between(60, 200, rng))
    in_fashion = apart(t, rng.random(types), circular) < rng.uniform(0.08, 0.25, types)
    found = in_fashion & (rng.random((n, types)) < rng.uniform(0.3, 0.8, (n, 1)))
    return found, {"metric": "jaccard"}, t


def daily_peaks(n, rng, circular):
    """Log counts at stations that are each busy for two spells of the day."""
    t, stations = spaced(n, rng), int(between(5, 80, rng))
    rates = np.full((n, stations), 0.05)
    for usual_time in rng.random(2):
        peaks = (usual_time + rng.normal(0, between(0.03, 0.2, rng), stations)) % 1
        nearness = np.exp(-0.5 * (apart(t, peaks, circular) / between(0.08, 0.25, rng)) ** 2)
        rates += rng.lognormal(0, 0.5, stations) * nearness
    return np.log1p(rng.poisson(between(20, 1000, rng) * rates)), {"metric": "euclidean"}, t


def delayed_responses(n, rng, circular):
    """Quantities that follow one driver, like the seasons, each with its own lag and limit."""
    t, features = spaced(n, rng), int(between(4, 40, rng))
    lags = rng.exponential(between(0.02, 0.15, rng), features)
    driver = np.cos((2 if circular else 1.2) * np.pi * (t[:, None] - lags))
    X = np.tanh(rng.uniform(0.3, 2, features) * (driver + rng.normal(0, 0.5, features)))
    X = X / X.std(axis=0) + between(0.02, 0.3, rng) * rng.standard_t(4, X.shape)
    return X, {"metric": "euclidean"}, t


def tuned_neurons(n, rng, circular):
    """Spike counts of cells that each prefer one direction, under a gain that they share."""
    t, cells = positions(n, rng), int(between(15, 150, rng))
    away = apart(t, rng.random(cells), circular)
    rates = rng.lognormal(1, 0.7, cells) * np.exp(-between(3, 30, rng) * away**2)
    spikes = rng.poisson(rates * rng.lognormal(0, rng.uniform(0, 0.4), (n, 1)) + 0.3)
    return np.sqrt(spikes), {"metric": "correlation"}, t


FAMILIES = [
    winding,
    one_profile,
    noisy_gradient,
    species_turnover,
    drift,
    ratings,
    item_correlations,
    graves,
]
HELD_OUT = [daily_peaks, delayed_responses, tuned_neurons]  # no constant was chosen on these
