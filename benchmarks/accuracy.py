"""The default method's accuracy beside its peers', on real and synthetic data."""

import warnings

import hardships
import numpy as np
import peers
import real
from report import heading, row, verdict

import circseriation as cs

PEERS = [peers.mds_angle, peers.laplacian_gaussian, peers.laplacian_knn, peers.shortest_tour]


def score(data, options, phases):
    return cs.discordance(cs.seriate(data, **options).order, phases)


def real_data():
    table = real.baselines().drop(columns="n")
    heading("Real data: discordance", "data set", "ours", *table.columns, "within 0.02")
    ours = []
    for name, others in table.iterrows():
        ours.append(score(*real.load(name)))
        row(name, ours[-1], *others, verdict(ours[-1] <= others["best"] + 0.02))
    row("mean", np.mean(ours), *table.mean(), verdict(np.mean(ours) <= table["best"].mean()))

    data, options, positions = real.load("munsingen")
    D = peers.as_dissimilarity(data, options)
    orders = [cs.seriate(data, **options).order, peers.fiedler(D), peers.leaf_order(D)]
    distances = [cs.kendall_distance(o, positions.argsort(), topology="linear") for o in orders]
    heading("A real line: Kendall distance", "data set", "ours", "fiedler", "leaf_order", "best")
    row("munsingen", *distances, verdict(distances[0] <= min(distances)))


def synthetic(n, seeds=5):
    names = [peer.__name__ for peer in PEERS]
    heading(f"Synthetic, n={n}, mean of {seeds} seeds", "family", "ours", *names, "within 0.02")
    for family in hardships.FAMILIES:
        scores = []
        for seed in range(seeds):
            data, options, phases = family(n, np.random.default_rng(seed))
            D = peers.as_dissimilarity(data, options)
            others = [cs.discordance(peer(D), phases) for peer in PEERS]
            scores.append([score(data, options, phases), *others])
        ours, *others = np.mean(scores, axis=0)
        row(family.__name__, ours, *others, verdict(ours <= min(others) + 0.02))


def missing_pairs(seeds=5):
    heading("30% of pairs missing", "n", "missing", "complete", "within 0.02")
    for n in (100, 400):
        scores = []
        for rng in map(np.random.default_rng, range(seeds)):
            D, _, phases = hardships.entry_noise(n, rng)
            scores.append([score(M, {}, phases) for M in (hardships.with_missing(D, 0.3, rng), D)])
        missing, complete = np.mean(scores, axis=0)
        row(n, missing, complete, verdict(missing <= complete + 0.02))


if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)
    if real.REAL.is_dir():
        real_data()
    else:
        print("Real data: skipped, as there is no ../shared/real beside the checkout.")
    synthetic(100)
    synthetic(400)
    missing_pairs()
