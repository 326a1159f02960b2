"""Rounding passes, and noise never does, whatever else the matrix holds."""

import numpy as np
import pytest
from oracles import as_set, chords, circle_points, coarsened, shuffled, solutions
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist, squareform

import circseriation as cs
from circseriation.core.checker import find_violation
from circseriation.generative import random_strict_matrix

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # noise rightly draws warnings
both_floats = pytest.mark.parametrize("dtype", [np.float32, np.float64])
both_topologies = pytest.mark.parametrize("topology", ["circular", "linear"])


def noise(n, rng):
    """Random dissimilarities: continuous, or ratings with few values."""
    size = n * (n - 1) // 2
    return squareform(rng.random(size) if rng.random() < 0.7 else rng.integers(1, 4, size) * 1.0)


def huge_entries(n, huge, rng):
    D = noise(n, rng)
    for _ in range(rng.integers(1, n)):
        i, j = rng.choice(n, 2, replace=False)
        D[i, j] = D[j, i] = huge * rng.choice([1, 2, 3])
    return D


def huge_beyond_a_band(n, huge, rng):
    """Most entries say "very far", in a pattern that is Robinson by itself."""
    apart = np.abs(np.arange(n)[:, None] - np.arange(n))
    return np.where(apart <= max(5, n // 8), noise(n, rng), huge)


def remote_objects(n, huge, rng):
    remoteness = np.zeros(n)
    count = rng.integers(1, n // 3)
    remoteness[:count] = huge * rng.uniform(1, 9, count)
    return noise(n, rng) + np.maximum.outer(remoteness, remoteness)


def remote_groups(n, huge, rng):
    group = np.arange(n) % 3
    return noise(n, rng) + huge * np.abs(group[:, None] - group)


def steep_entries(n, huge, rng):
    return (
        huge ** noise(n, rng).clip(0, 3)
        if huge < 1e10
        else huge ** squareform(rng.random(n * (n - 1) // 2))
    )


def steep_objects(n, huge, rng):
    size = np.geomspace(1, huge, n)
    return noise(n, rng) * rng.choice([np.minimum, np.maximum]).outer(size, size)


DISGUISES = [
    huge_entries,
    huge_beyond_a_band,
    remote_objects,
    remote_groups,
    steep_entries,
    steep_objects,
]


@both_floats
@both_topologies
@pytest.mark.parametrize("disguise", DISGUISES)
def test_noise_gets_no_certificate(disguise, topology, dtype, rng):
    for huge in 999999, 1e9, 1e18, 1e30:
        for n in 24, 40, 230:
            D = disguise(n, huge, rng) * rng.choice([1e-6, 1, 1e3])
            np.fill_diagonal(D, 0)
            D = D.astype(dtype)
            assert not cs.is_robinson(D, topology=topology)
            assert not cs.is_robinson(-D, topology=topology, similarity=True)
            with pytest.raises(cs.NotRobinsonError):
                cs.seriate(shuffled(D, rng), topology=topology, method="pqtree")


@both_floats
def test_the_default_method_only_estimates_such_noise(dtype, rng):
    for disguise in DISGUISES:
        D = disguise(30, 1e18, rng).astype(dtype)
        np.fill_diagonal(D, 0)
        for data in D, squareform(D):
            assert cs.seriate(data).status == "approximate"
    points = rng.normal(size=(40, 5)).astype(dtype)
    points[7] = 1e18
    assert cs.seriate(points, metric="euclidean").status == "approximate"


@both_floats
def test_a_strong_link_does_not_hide_the_weak_ones(dtype, rng):
    S = noise(20, rng).astype(dtype)
    S[0, 1] = S[1, 0] = 1e18
    assert not cs.is_robinson(csr_array(S))


@both_floats
@both_topologies
def test_huge_entries_change_no_solution(topology, dtype, rng):
    for n in rng.integers(5, 8, 60):
        D = coarsened(random_strict_matrix(n, seed=rng), rng)
        expected = solutions(D, topology)
        stretched = np.where(np.equal(D, D.max()), 1e18, D)
        stretched = (stretched * (1 - np.eye(n))).astype(dtype)
        if expected:
            result = cs.seriate(stretched, method="pqtree", topology=topology)
            assert as_set(result.orders()) == expected
        else:
            assert cs.seriate(stretched, topology=topology).status == "approximate"


def test_the_violation_named_is_no_rounding():
    D = np.float32(chords(np.arange(12) / 12))
    D[0, 4:9] = D[4:9, 0] = [999990, 999999, 999998, 999999, 999990]
    D[0, 2] = D[2, 0] = 0.25
    assert find_violation(D) == (0, 1, 2)


def test_an_explicit_tol_is_a_share_of_the_largest_entry(rng):
    D = squareform(rng.random(190))
    D[3, 8] = D[8, 3] = 1000
    D[3, :] = D[:, 3] = np.where(np.arange(20) == 3, 0, 1000)
    assert cs.is_robinson(D, tol=1e-3) and not cs.is_robinson(D, tol=1e-4)
    assert cs.seriate(D, tol=1e-3).status == "weak"
    assert cs.seriate(D).status == "approximate"


@both_floats
@pytest.mark.parametrize("corners, copies", [(5, 9), (12, 3), (200, 2)])
def test_duplicates_under_correlation_are_rounding(corners, copies, dtype, rng):
    phases = np.repeat(np.arange(corners) / corners, copies)
    waves = np.cos(2 * np.pi * (phases[:, None] - np.arange(24) / 24))
    waves *= rng.uniform(1, 9, (len(phases), 1))
    D = 1 - np.corrcoef(waves, dtype=dtype)
    result = cs.seriate(D)
    assert result.status == "weak" and not cs.is_robinson(D, result.order, tol=0)
    assert result.n_orders == np.prod(np.arange(1, copies + 1), dtype=object) ** corners


@both_floats
def test_rounding_passes_beside_a_remote_object(dtype, rng):
    points = circle_points(np.repeat(rng.random(150), 2) * 0.45).astype(dtype)
    points += rng.integers(-1, 2, points.shape) * np.spacing(points)
    D = np.pad(cdist(points, points), (0, 1), constant_values=1e18).astype(dtype)
    np.fill_diagonal(D, 0)
    result = cs.seriate(D, topology="linear")
    assert result.status == "weak" and result.n_orders >= 2**150


@both_floats
@pytest.mark.parametrize("disguise", [huge_entries, huge_beyond_a_band, remote_objects])
def test_huge_entries_excuse_no_other_fault(disguise, dtype, rng):
    def spoilt(cells, value):
        D = disguise(40, 1e18, rng).astype(dtype)
        np.fill_diagonal(D, 0)
        D[30, 31] = D[31, 30] = 0.5
        D[cells] = value
        return D

    with pytest.raises(cs.InputError, match=r"not symmetric: D\[30, 31\] = 0.75"):
        cs.seriate(spoilt((30, 31), 0.75))
    with pytest.raises(cs.InputError, match="is negative"):
        cs.seriate(spoilt(([30, 31], [31, 30]), -0.5))
    with pytest.raises(cs.InputError, match="diagonal"):
        cs.seriate(spoilt((30, 30), 0.5))
    assert not cs.is_robinson(spoilt((30, 31), np.nextafter(dtype(0.5), dtype(1))))
