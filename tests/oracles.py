"""Brute force, and generators of test matrices. Nothing here imports the package."""

from functools import cache
from itertools import combinations, permutations

import numpy as np


@cache
def all_orders(n, topology):
    """Every order once, in canonical form."""
    if n < 3:
        return np.arange(n)[None]
    if topology == "linear":
        return np.array([p for p in permutations(range(n)) if p[0] < p[-1]])
    return np.array([(0, *p) for p in permutations(range(1, n)) if p[0] < p[-1]])


def solutions(D, topology="circular", strict=False):
    """The orders that satisfy the paper's three-point or four-point definition."""
    D = np.asarray(D)
    n, holds = len(D), np.greater if strict else np.greater_equal
    orders = all_orders(n, topology)
    if topology == "linear":
        for triple in combinations(range(n), 3):
            x, y, z = orders[:, triple].T
            orders = orders[holds(D[x, z], np.maximum(D[x, y], D[y, z]))]
    else:
        for four in combinations(range(n), 4):
            for k in range(4):
                y, x, w, z = orders[:, four[k:] + four[:k]].T
                orders = orders[holds(D[y, w], np.minimum(D[y, x], D[y, z]))]
    return as_set(orders)


def column_orders(M, circular):
    """The column orders with consecutive ones: all of them, or each circle once."""
    M, n = np.asarray(M, dtype=int), np.shape(M)[1]
    orders = all_orders(n, "circular") if circular else np.array(list(permutations(range(n))))
    for row in M:
        arranged = row[orders] if circular else np.pad(row[orders], ((0, 0), (1, 0)))
        orders = orders[(arranged != np.roll(arranged, 1, axis=1)).sum(axis=1) <= 2]
    return as_set(orders)


def as_set(orders):
    return {tuple(int(i) for i in order) for order in orders}


def same_circle(a, b):
    a, b = list(a), list(b)
    start = b.index(a[0])
    b = b[start:] + b[:start]
    return a in (b, b[:1] + b[:0:-1])


def shuffled(D, rng):
    p = rng.permutation(len(D))
    return D[np.ix_(p, p)]


def random_symmetric(n, rng, values):
    upper = np.triu(rng.choice(values, size=(n, n), p=rng.dirichlet([2] * len(values))), 1)
    return upper + upper.T


def strict_line(n, rng):
    D = np.zeros((n, n), dtype=int)
    for span in range(1, n):
        for i in range(n - span):
            j = i + span
            D[i, j] = D[j, i] = max(D[i + 1, j], D[i, j - 1]) + rng.choice([1, 1, 2, 9])
    return shuffled(D, rng)


def coarsened(D, rng):
    """The same matrix with its values merged at random, which keeps it weakly Robinson."""
    merged = np.cumsum(rng.random(D.max() + 1) < rng.uniform(0.05, 0.6)) + rng.integers(2)
    return merged[D] * (1 - np.eye(len(D), dtype=int))


def circle_points(phases):
    return np.c_[np.cos(2 * np.pi * phases), np.sin(2 * np.pi * phases)]


def chords(phases):
    return 2 * np.sin(np.pi * np.abs(phases[:, None] - phases))
