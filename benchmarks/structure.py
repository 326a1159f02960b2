"""How often the verdict is right, beside persistent homology, and what it costs."""

import warnings
from collections import Counter

import curves
import numpy as np
import peers
import real
import shapes
from accuracy import error_of
from report import heading, row, seconds
from scipy.spatial.distance import cdist

import circseriation as cs
from circseriation.core.inputs import as_rows
from circseriation.interpret.structure import finding_of
from circseriation.robust.estimate import robust_order

SIZES = (20, 30, 50, 100, 200)
EUCLIDEAN = {"metric": "euclidean"}
FALSE_ALARMS = 0.03  # the share of simulated shapes at which ripser's threshold is set


def longest_loop(data, options):
    """Death over birth of the longest loop that ripser finds, among at most 400 objects."""
    from ripser import ripser

    D = peers.as_dissimilarity(data.toarray() if hasattr(data, "toarray") else data, options)
    kept = np.random.default_rng(0).permutation(len(D))[:400]
    bars = ripser(D[np.ix_(kept, kept)], distance_matrix=True)["dgms"][1]
    if not len(bars):
        return 1.0
    birth, death = bars[np.argmax(bars[:, 1] - bars[:, 0])]
    return death / max(birth, 1e-12)


def judged(data, options):
    return cs.seriate(data, **options | {"topology": "circular"}), longest_loop(data, options)


def report(name, cases, threshold):
    said = Counter(result.structure for result, _ in cases)
    loops = sum(loop > threshold for _, loop in cases)
    row(name, len(cases), said["circle"], said["line"], said["unclear"], loops)


def simulated(rng):
    """Prints the table, and returns the threshold at which ripser has few false alarms on it."""
    cases = {family: [] for family in shapes.NO_CIRCLES}
    for k in range(500):
        family = shapes.NO_CIRCLES[k % len(cases)]
        cases[family].append(judged(family(SIZES[k % len(SIZES)], rng), EUCLIDEAN))
    every = sum(cases.values(), [])
    threshold = np.quantile([loop for _, loop in every], 1 - FALSE_ALARMS)
    title = f"Simulated, 20 to 200 objects; ripser's loop counts above {threshold:.2f}"
    heading(title, "shape", "sets", "circle", "line", "unclear", "ripser: loop")
    for family, found in cases.items():
        report(family.__name__.replace("_", " "), found, threshold)
    report("**all of these**", every, threshold)

    closed = [family(n, rng, True) for family in curves.FAMILIES for n in SIZES * 4]
    found = [(judged(data, options), phases) for data, options, phases in closed]
    well_ordered = [case for case, phases in found if cs.discordance(case[0].order, phases) <= 0.15]
    report("closed curves, ordered within 0.15", well_ordered, threshold)
    opened = [family(n, rng, False) for family in curves.FAMILIES for n in SIZES * 2]
    report("open curves", [judged(data, options) for data, options, _ in opened], threshold)
    return threshold


def kind_of(shape, result, data, options, truth):
    if shape == "neither":
        return "neither"
    if shape == "circle":
        error = cs.discordance(result.order, truth)
        return "circles, " + (
            "ordered within 0.15"
            if error <= 0.15
            else "0.35 or worse"
            if error >= 0.35
            else "between"
        )
    order = cs.seriate(data, **options | {"topology": "linear"}).order
    error = error_of(order, truth, circular=False)
    return "lines, " + ("ordered within 0.1" if error <= 0.1 else "worse")


def real_data(threshold):
    cases = {}
    for name, shape, (data, options, truth) in real.every_set():
        if len(data) >= 20:
            result, loop = judged(data, options)
            cases.setdefault(kind_of(shape, result, data, options, truth), {})[name] = result, loop
    heading(
        "Real, 20 or more objects", "sets", "count", "circle", "line", "unclear", "ripser: loop"
    )
    for kind in sorted(cases):
        report(kind, list(cases[kind].values()), threshold)
    for kind in sorted(cases):
        verdicts = (f"{name}: {result.structure}" for name, (result, _) in cases[kind].items())
        print(f"\n{kind}: {', '.join(verdicts)}")


def share_of_time(points, circular):
    d, rng = as_rows(cdist(points, points)), np.random.default_rng(0)
    order = robust_order(d, circular, rng)
    estimate = seconds(lambda: robust_order(d, circular, rng), 3)
    return f"{seconds(lambda: finding_of(d, order, circular), 3) / estimate:.2f}"


def cost(rng):
    columns = ["ring", "blob", "line, linear topology", "blob, linear topology"]
    heading("The verdict's time over the estimate's", "n", *columns)
    for n in (30, 100, 300, 600, 1000, 2000):
        t = 2 * np.pi * rng.random(n)
        blob = rng.normal(0, 0.2, (n, 5))
        ring, line = (
            blob + np.pad(X, ((0, 0), (0, 3))) for X in (np.c_[np.cos(t), np.sin(t)], np.c_[t, t])
        )
        row(n, *map(share_of_time, (ring, blob, line, blob), (True, True, False, False)))


if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)
    rng = np.random.default_rng(2026)  # other draws than those on which the limits were set
    threshold = simulated(rng)
    if real.REAL.is_dir():
        real_data(threshold)
    else:
        print("Real data: skipped, as there is no ../shared/real beside the checkout.")
    cost(rng)
