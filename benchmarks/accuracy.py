"""The default method's accuracy beside its peers', on real and synthetic data."""

import warnings

import curves
import hardships
import numpy as np
import peers
import real
from report import heading, row

import circseriation as cs

PEERS = [peers.mds_angle, peers.laplacian_gaussian, peers.laplacian_knn, peers.shortest_tour]
LINE_PEERS = [peers.mds_axis, peers.fiedler, peers.leaf_order, peers.shortest_path]


def error_of(order, truth, circular):
    """Discordance, or on a line the share of pairs in the wrong order. Tied truths are left out."""
    if circular:
        return cs.discordance(order, truth)
    signs = np.triu(np.sign(truth[order] - truth[order, None]))
    return float(1 - abs(signs.sum()) / np.abs(signs).sum()) / 2


def score(data, options, truth):
    result = cs.seriate(data, **options)
    return error_of(result.order, truth, result.topology == "circular")


def beside(title, table):
    """Our error on each real set that `table` has a row of peers' errors for."""
    heading(title, "data set", "ours", *table.columns)
    ours = []
    for name, others in table.iterrows():
        ours.append(score(*real.load(name)))
        row(name, ours[-1], *others)
    row("mean", np.mean(ours), *table.mean())


def real_data():
    beside("Real circles: discordance", real.baselines().drop(columns="n"))
    table = real.baselines(real.SHAPES)
    circles, lines = (table[table["shape"] == shape] for shape in ("circle", "line"))
    shown = ["mds_angle", "laplacian_knn", "lkh_tour", "dreimac_relaxed", "best"]
    beside("Harder real circles: discordance", circles[shown])
    shown = ["mds_axis", "fiedler_knn", "lkh_path", "mdso", "best"]
    beside("Real lines: share of pairs in the wrong order", lines[shown])

    data, options, positions = real.load("munsingen")
    D = peers.as_dissimilarity(data, options)
    heading("One more line", "data set", "ours", *(peer.__name__ for peer in LINE_PEERS))
    others = [error_of(peer(D), positions, False) for peer in LINE_PEERS]
    row("munsingen", score(data, options, positions), *others)


def mean_errors(problems, circular):
    """Our mean error over the problems, and then each peer's."""
    errors, topology = [], "circular" if circular else "linear"
    for data, options, truth in problems:
        D = peers.as_dissimilarity(data, options)
        others = [error_of(f(D), truth, circular) for f in (PEERS if circular else LINE_PEERS)]
        errors.append([score(data, {**options, "topology": topology}, truth), *others])
    return np.mean(errors, axis=0)


def synthetic(n, seeds=5):
    names = [peer.__name__ for peer in PEERS]
    heading(f"Synthetic, n={n}, mean of {seeds} seeds", "family", "ours", *names)
    for family in hardships.FAMILIES:
        problems = (family(n, np.random.default_rng(seed)) for seed in range(seeds))
        row(family.__name__, *mean_errors(problems, True))


def random_curves(circular, sizes=(12, 16, 24, 36, 60, 100), seeds=3):
    names = [peer.__name__ for peer in (PEERS if circular else LINE_PEERS)]
    title = f"Random {'loops' if circular else 'lines'} of {sizes[0]} to {sizes[-1]} objects"
    heading(title, "family", "ours", *names)
    for family in curves.FAMILIES + curves.HELD_OUT:
        draws = [(n, np.random.default_rng([n, seed])) for n in sizes for seed in range(seeds)]
        errors = mean_errors((family(n, rng, circular) for n, rng in draws), circular)
        row(family.__name__ + " (held out)" * (family in curves.HELD_OUT), *errors)


def missing_pairs(seeds=5):
    heading("30% of pairs missing", "n", "missing", "complete")
    for n in (100, 400):
        scores = []
        for rng in map(np.random.default_rng, range(seeds)):
            D, _, phases = hardships.entry_noise(n, rng)
            scores.append([score(M, {}, phases) for M in (hardships.with_missing(D, 0.3, rng), D)])
        missing, complete = np.mean(scores, axis=0)
        row(n, missing, complete)


if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)
    if real.REAL.is_dir():
        real_data()
    else:
        print("Real data: skipped, as there is no ../shared/real beside the checkout.")
    synthetic(100)
    synthetic(400)
    random_curves(circular=True)
    random_curves(circular=False)
    missing_pairs()
