"""Identical objects, separate groups and clades stay together."""

import hardships
import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist

import circseriation as cs
from circseriation.robust import tuning

both_topologies = pytest.mark.parametrize("topology", ["circular", "linear"])


@pytest.fixture
def low_limits(monkeypatch):
    """Sends a few hundred objects down the routes for large inputs."""
    for name, value in {"GRAPH_LIMIT": 100, "DENSE_LIMIT": 200, "SAMPLE_SIZE": 150}.items():
        monkeypatch.setattr(tuning, name, value)


def is_whole(members, order, topology):
    inside = np.isin(order, members)
    inside = np.append(inside, inside[0] if topology == "circular" else False)
    entries = np.count_nonzero(inside[1:] & ~inside[:-1])
    return entries + (topology == "linear" and inside[0]) <= 1


def all_whole(kinds, order, topology):
    return all(is_whole(np.flatnonzero(kinds == k), order, topology) for k in np.unique(kinds))


def random_tree(n, rng, most_children=2):
    """Path lengths between the tips, and the tips beyond each branch."""
    D, parts, clades = np.zeros((n, n)), [[i] for i in range(n)], []
    while len(parts) > 1:
        count = min(len(parts), rng.integers(2, most_children + 1))
        children = [parts.pop(rng.integers(len(parts))) for _ in range(count)]
        for tips in children:
            beyond = np.isin(np.arange(n), tips)
            D += (0.004 + rng.exponential(0.1)) * (beyond[:, None] != beyond)
        clades += children
        parts.append(np.concatenate(children))
    return D, clades


def clades_hold(D, clades, **options):
    """On a line, a clade may lie at both ends, since distances do not show the root."""
    order = cs.seriate(D, **options).order
    return all(is_whole(clade, order, "circular") for clade in clades)


@both_topologies
@pytest.mark.parametrize("decimals", [3, 6, 17])
def test_every_clade_is_an_arc(decimals, topology, rng):
    for n in 5, 6, 7, 9, 12, 30, 100:
        for most_children in 2, 4:
            D, clades = random_tree(n, rng, most_children)
            assert clades_hold(D.round(decimals), clades, topology=topology, method="robust")


@both_topologies
def test_clades_of_a_large_tree(topology, low_limits, rng):
    D, clades = random_tree(300, rng)
    assert clades_hold(D.round(5), clades, topology=topology)
    assert clades_hold(D.astype(np.float32), clades, topology=topology)


@both_topologies
@pytest.mark.parametrize("n", [5, 9, 60, 300])
def test_identical_objects_are_adjacent(n, topology, low_limits, rng):
    kinds = rng.permutation(np.r_[np.arange(n), rng.integers(n, size=n // 2)])
    points = hardships.feature_noise(n, rng)[0][kinds]
    D = hardships.entry_noise(n, rng)[0][np.ix_(kinds, kinds)]
    for data, options in (
        (points, {"metric": "euclidean"}),
        (points, {"metric": "correlation"}),
        (sparse.csr_array(points * (points > 0)), {"metric": "cosine"}),
        (points[:, 0] + 1j * points[:, 1], {"metric": lambda a, b: abs(a - b)}),
        (D, {}),
        (np.exp(-D), {"similarity": True}),
    ):
        assert all_whole(kinds, cs.seriate(data, topology=topology, **options).order, topology)


@both_topologies
def test_identical_objects_in_a_graph(topology, low_limits, rng):
    kinds = rng.permutation(np.r_[np.arange(300), rng.integers(300, size=100)])
    S = (hardships.read_overlaps(300, rng)[0] + np.eye(300))[np.ix_(kinds, kinds)]
    for data in S, sparse.csr_array(S):
        assert all_whole(kinds, cs.seriate(data, topology=topology).order, topology)


@both_topologies
def test_identical_objects_in_exact_results(topology, rng):
    for n in rng.integers(4, 30, 20):
        kinds, phases = rng.integers(n, size=2 * n), rng.random(n)
        apart = hardships.arcs(phases[kinds] * (1 if topology == "circular" else 0.5))
        result = cs.seriate(np.ceil(apart * rng.choice([4, 20, 1e6])), topology=topology)
        assert result.status == "weak" and all_whole(kinds, result.order, topology)


def test_objects_that_differ_by_rounding_are_adjacent(rng):
    kinds = rng.permutation(np.r_[np.arange(80), rng.integers(80, size=40)])
    points = hardships.feature_noise(80, rng)[0][kinds] + rng.normal(0, 1e-8, (120, 20))
    assert all_whole(kinds, cs.seriate(cdist(points, points)).order, "circular")


@both_topologies
@pytest.mark.parametrize("n", [60, 150, 600])
def test_separate_groups_stay_whole(n, topology, low_limits, rng):
    in_a_row, round_a_hub = (
        np.c_[range(4), np.zeros(4)],
        np.r_[[[0, 0]], hardships.ring(np.arange(4) / 4)],
    )
    for centers in in_a_row, round_a_hub:
        for features in 2, 30:
            kinds = rng.permutation(n) % len(centers)
            points = rng.normal(0, 0.07, (n, features))
            points[:, :2] += centers[kinds] @ [[0.8, 0.6], [-0.6, 0.8]]  # along no one feature
            for data, metric in (points, "euclidean"), (cdist(points, points), None):
                order = cs.seriate(data, metric=metric, topology=topology).order
                assert all_whole(kinds, order, topology)


@pytest.mark.parametrize("quiet_share", [0.3, 0.7])
def test_quiet_objects_are_no_separate_group(quiet_share, rng):
    phases, noise = rng.random(200), np.where(rng.random((200, 1)) < quiet_share, 0.1, 0.3)
    points = noise * rng.normal(size=(200, 30))
    points[:, :2] += hardships.ring(phases)
    ideal = cs.discordance(np.arctan2(points[:, 1], points[:, 0]).argsort(), phases)
    assert cs.discordance(cs.seriate(points, metric="euclidean").order, phases) < ideal + 0.02
