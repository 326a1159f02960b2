"""What the static pictures show, and that it stays inside the figure."""

import pickle
from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text
from scipy import sparse
from scipy.spatial.distance import cdist

import circseriation as cs
from circseriation import plot


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def noisy_ring(rng, n=50, turn=1.0, **options):
    phases = turn * (rng.permutation(n) + rng.random(n)) / n
    waves = np.cos(2 * np.pi * phases[:, None] - np.arange(8)) + rng.normal(0, 0.15, (n, 8))
    return phases, cs.seriate(waves, metric="euclidean", **options)


def paths_named(ax, name):
    return [path for c in ax.collections if c.get_gid() == name for path in c.get_segments()]


def angles_of(points):
    return np.unwrap(np.arctan2(points[:, 0], points[:, 1]))


def test_each_arc_spans_its_objects_interval(rng):
    _, result = noisy_ring(rng, 200)
    ax = plot.ring(result)
    arcs = paths_named(ax, "intervals")
    assert len(arcs) >= 24 and not paths_named(ax, "seams")
    for arc in arcs:
        start, *_, end = angles_of(arc)
        at_its_middle = np.isclose(np.cos((start + end) / 2 - result.angles), 1, rtol=0, atol=1e-12)
        assert np.isclose(2 * result.uncertainty[at_its_middle], end - start).any()
    for first, second in combinations(arcs, 2):
        assert cdist(first, second).min() > 0.02


def test_the_seam_lies_between_the_ends_of_an_arc(rng):
    phases, result = noisy_ring(rng, 100, turn=0.65)
    figure = result.plot()
    (cut,) = paths_named(figure.axes[2], "seams")
    from_seam = (result.angles - angles_of(cut)[0]) % (2 * np.pi)
    assert abs(np.corrcoef(from_seam, phases)[0, 1]) > 0.95
    assert figure.axes[2].get_title().startswith("A line, not a circle")
    assert figure.get_suptitle().split() == result.diagnosis.split()


def test_only_a_phase_on_a_closed_ring_takes_cyclic_colors(rng):
    def color_map(result, color, **options):
        ax = plot.ring(result, color=color, **options)
        return next(c.get_cmap().name for c in ax.collections if c.get_array() is not None)

    phases, closed = noisy_ring(rng)
    assert color_map(closed, phases) == color_map(closed, (24 * phases + 5) % 24) == "twilight"
    assert color_map(closed, np.cos(2 * np.pi * phases)) == "viridis"
    assert color_map(closed, phases, cyclic=False) == "viridis"
    phases, opened = noisy_ring(rng, 100, turn=0.65)
    assert color_map(opened, phases) == "viridis"


def test_a_series_of_colors_is_matched_by_label():
    kinds = pd.Series({"c": "late", "a": "early", "b": "early"})
    ax = plot.ring([0, 1, 2], labels=["a", "b", "c"], color=kinds)
    late = ax.collections[-1].get_offsets()
    assert angles_of(late) % (2 * np.pi) == pytest.approx([4 * np.pi / 3])


@pytest.mark.parametrize("n", [6, 80])
@pytest.mark.parametrize("draw", [plot.overview, plot.ring, plot.matrix, plot.features])
def test_long_labels_fit_and_stay_distinct(draw, n, rng):
    labels = [f"WIDE_PROJECT_NAME_2024_$mouse{k}$_LANE_001_R1.fastq.gz" for k in range(n)]
    figure = draw(noisy_ring(rng, n, labels=labels)[1]).figure
    figure.canvas.draw()
    page = figure.bbox.padded(1)
    for ax in figure.axes:
        for texts in (ax.texts, ax.get_xticklabels(), ax.get_yticklabels()):
            shown = [text.get_text() for text in texts if "…" in text.get_text()]
            assert len(set(shown)) == len(shown)
    words = [
        text for text in figure.findobj(Text) if len(text.get_text()) > 5 or "…" in text.get_text()
    ]
    assert any("…" in text.get_text() for text in words)
    for text in words:
        assert all(page.contains(*corner) for corner in text.get_window_extent().corners()), text


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_features_shows_the_cycling_columns_in_the_order_of_their_peaks(form, rng):
    phases = rng.uniform(0, 2 * np.pi, 100)
    values = rng.normal(0, 0.2, (100, 20))
    values[:, 19] = 3
    values[:, :6] += np.cos(phases[:, None] - np.arange(6) * np.pi / 3)
    result = cs.seriate(form(values), metric="euclidean")
    heat, curves = plot.features(result, top=6).axes[:2]
    columns = [int(text.get_text()) for text in heat.get_yticklabels()]
    assert cs.kendall_distance(columns, range(6)) == 0
    for row, line, column in zip(heat.images[0].get_array(), curves.lines, columns, strict=True):
        assert np.corrcoef(row, values[result.order, column])[0, 1] > 0.999
        highest = line.get_xdata()[np.nanargmax(line.get_ydata())]
        assert np.cos(highest - result.features["peak"].iloc[column]) > 0.8
    assert len(plot.features(result, top=99).axes[0].images[0].get_array()) == 19


def test_features_says_what_it_lacks(rng):
    _, result = noisy_ring(rng)
    for arguments, cause in [
        ({"result": cs.seriate(1 - np.eye(3))}, "no features"),
        ({"result": pickle.loads(pickle.dumps(result))}, "pickled"),
        ({"result": result, "top": 0}, "top is 0"),
        ({"result": [0, 1]}, "cannot draw a list"),
    ]:
        with pytest.raises(cs.InputError, match=cause):
            plot.features(**arguments)


def test_a_result_of_the_first_release_is_drawn_without_a_verdict(request):
    result = pickle.loads((request.path.parent / "result_v1.pickle").read_bytes())
    assert result.plot().axes[0].get_title().startswith("A circular order")
    assert "<h1>A circular order</h1>" in plot.explore(result).to_html()
