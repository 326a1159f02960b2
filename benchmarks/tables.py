"""Tables and condensed vectors, as ratios within one run. Name sections to run only those.

`--small` divides the large sizes by ten, to try the script out.
"""

import sys
import tempfile
import tracemalloc
from pathlib import Path

import h5py
import numpy as np
from report import heading, row, seconds, verdict
from scipy import sparse
from scipy.spatial.distance import cdist, pdist

import circseriation as cs

SHRINK = 10 if "--small" in sys.argv else 1


def noisy_ring(n, width, seed=0):
    """Each feature is a wave with its own peak, in noise of the same size."""
    rng = np.random.default_rng(seed)
    phases, peaks = rng.random(n), np.random.default_rng(width).random(width)
    table = rng.standard_normal((n, width))
    for start in range(0, n, 1000):
        rows = slice(start, start + 1000)
        table[rows] += np.cos(2 * np.pi * (phases[rows, None] - peaks))
    return table, phases


def sparse_counts(n, width, filled=0.05):
    """Counts of uneven depth in which a tenth of the features follow the cycle."""
    rng = np.random.default_rng(0)
    phases, peaks, depths = rng.random(n), rng.random(width), rng.lognormal(0, 0.3, n)
    levels = filled * rng.lognormal(-0.4, 1, width)
    cycling, parts = np.arange(width // 10), []
    for start in range(0, n, 500):
        rows = slice(start, start + 500)
        means = depths[rows, None] * levels
        means[:, cycling] *= np.exp(np.cos(2 * np.pi * (phases[rows, None] - peaks[cycling])))
        parts.append(sparse.csr_array(rng.poisson(means).astype(np.float32)))
    return sparse.vstack(parts, format="csr"), phases


def timed(function, repeats=3):
    """The least time of several calls, and what the last one returned."""
    results = []
    return seconds(lambda: results.append(function()), repeats), results[-1]


def peak_memory(function):
    """The most bytes that NumPy and Python hold at once during the call."""
    tracemalloc.start()
    function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def report(name, ours, reference, most, *more):
    ratio = ours / reference
    goal = ("", "") if most is None else (f"≤ {most}×", verdict(ratio <= most))
    row(name, f"{ours:.3g} / {reference:.3g}", f"{ratio:.2f}×", *goal, *more)


COLUMNS = ("measure", "ours / reference", "ratio", "target", "met", "discordance")


def wide():
    heading("Wide tables, against one product and the estimate on a ready matrix (s)", *COLUMNS)
    for n, width in [(1000, 10_000), (20_000 // SHRINK, 2000)]:
        table, phases = noisy_ring(n, width)
        some = table[:2000]
        product = seconds(lambda X=table, Y=some: X @ Y.T, 2)
        squares = np.einsum("ij,ij->i", some, some)
        ready = np.sqrt(np.abs(squares[:, None] + squares - 2 * some @ some.T))
        ready = np.triu(ready, 1) + np.triu(ready, 1).T
        estimate = seconds(lambda D=ready: cs.seriate(D, method="robust"), 3)
        for metric in ("euclidean", "cosine", "correlation"):
            ours, result = timed(lambda X=table, name=metric: cs.seriate(X, metric=name), 2)
            score = cs.discordance(result.order, phases)
            report(f"{metric}, {n:,} × {width:,}", ours, product + estimate, 2.5, score)


def counts():
    from sklearn.decomposition import TruncatedSVD

    table, phases = sparse_counts(100_000 // SHRINK, 20_000)
    size = table.data.nbytes + table.indices.nbytes + table.indptr.nbytes
    shape = (
        f"{table.shape[0]:,} × {table.shape[1]:,}, {table.nnz / np.prod(table.shape):.1%} filled"
    )
    heading(f"Sparse counts, {shape}", *COLUMNS)
    reference = seconds(lambda: TruncatedSVD(50, random_state=0).fit_transform(table), 1)
    for metric, most_time, most_memory in [("auto", 2, 3), ("cosine", None, None)]:
        cs.seriate(table[:300], metric=metric)  # compiles
        ours, result = timed(lambda name=metric: cs.seriate(table, metric=name), 1)
        score = cs.discordance(result.order, phases)
        report(f"{metric}, against TruncatedSVD(50) (s)", ours, reference, most_time, score)
        peak = size + peak_memory(lambda name=metric: cs.seriate(table, metric=name))
        report(
            f"{metric}, peak memory with the input (GB)", peak / 1e9, size / 1e9, most_memory, ""
        )


def condensed():
    n = 10_000 // SHRINK
    turns = 2 * np.pi * np.random.default_rng(0).random(n)
    points = np.c_[np.cos(turns), np.sin(turns)]
    vector, square = pdist(points), cdist(points, points)
    heading(f"A condensed vector, n = {n:,}", *COLUMNS[:-1])
    reference, _ = timed(lambda: cs.seriate(square), 5)
    ours, result = timed(lambda: cs.seriate(vector), 5)
    assert result.status == "strict"
    report("certified, against the square matrix (s)", ours, reference, 3)


def growth():
    heading("Ten times the size", "table", "seconds", "MB beyond the input", "discordance")
    with tempfile.TemporaryDirectory() as folder:
        for n, width in [
            (1000, 1000),
            (1000, 10_000),
            (20_000, 200),
            (200_000, 200),
            (20_000, 2000),
        ]:
            table, phases = noisy_ring(n // SHRINK, width)
            with h5py.File(Path(folder) / "table.h5", "w") as file:
                forms = {"in memory": table, "HDF5": file.create_dataset("X", data=table)}
                for name, data in forms.items():
                    took, result = timed(lambda X=data: cs.seriate(X, metric="euclidean"), 2)
                    peak = peak_memory(lambda X=data: cs.seriate(X, metric="euclidean"))
                    score = cs.discordance(result.order, phases)
                    row(
                        f"{len(table):,} × {width:,}, {name}",
                        f"{took:.2f}",
                        f"{peak / 1e6:.0f}",
                        score,
                    )


SECTIONS = {section.__name__: section for section in (wide, counts, condensed, growth)}

if __name__ == "__main__":
    for name in [name for name in sys.argv[1:] if name != "--small"] or SECTIONS:
        SECTIONS[name]()
