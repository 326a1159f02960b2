"""The scikit-learn transformer, by scikit-learn's checks and in use."""

import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist
from sklearn.utils import estimator_checks

import circseriation as cs
from circseriation.estimator import CircularSeriation

# The estimator's chapter says why these two matrices are refused.
REFUSED = {
    "check_estimators_pickle": "not symmetric",
    "check_positive_only_tag_during_fit": "diagonal",
}


@pytest.mark.filterwarnings("ignore::UserWarning")  # of the blobs, which are no circles
@pytest.mark.parametrize("metric", ["euclidean", "auto", "precomputed"])
def test_scikit_learns_checks_pass(metric):
    reports = estimator_checks.check_estimator(CircularSeriation(metric), on_fail=None)
    errors = {r["check_name"]: r["exception"] for r in reports if r["status"] == "failed"}
    assert len(reports) > 40
    assert errors.keys() == (REFUSED.keys() if metric == "precomputed" else set()), errors
    for name, error in errors.items():
        assert REFUSED[name] in str(error.__cause__ or error)


@pytest.fixture
def waves(rng):
    phases = rng.uniform(0, 2 * np.pi, 160)
    values = np.cos(phases[:, None] - np.arange(12)) + rng.normal(0, 0.1, (160, 12))
    return phases, pd.DataFrame(values).add_prefix("gene ").add_prefix("cell ", axis=0)


@pytest.mark.parametrize("metric", ["euclidean", "auto", "precomputed"])
def test_new_rows_land_at_their_phases_after_pickling(metric, waves):
    phases, table = waves
    rows = cdist(table, table[:120]) if metric == "precomputed" else table
    ring = CircularSeriation(metric)
    fitted = ring.fit_transform(rows[:120])
    assert (fitted[:, 0] == ring.result_.angles).all()
    angles, cosines, sines = pickle.loads(pickle.dumps(ring)).transform(rows[120:]).T
    assert np.allclose(np.exp(1j * angles), cosines + 1j * sines)
    assert cs.discordance(np.argsort([*fitted[:, 0], *angles]), phases) < 0.05


def test_names_reach_the_result_and_the_output(waves):
    _, table = waves
    ring = CircularSeriation().set_output(transform="pandas")
    output = ring.fit_transform(table)
    assert list(output) == ["angle", "cos", "sin"] and output.index.equals(table.index)
    assert ring.result_.labels == cs.seriate(table, metric="euclidean").labels
    assert ring.result_.features.index.equals(table.columns)
    with pytest.raises(ValueError, match="feature names"):
        ring.transform(table.iloc[:, ::-1])
    with pytest.raises(ValueError, match="input_features"):
        ring.get_feature_names_out(["x"])
    assert len(ring.fit_transform(table.set_axis(["twin"] * 160))) == 160


def test_groups_are_taken_out_of_old_and_new_rows(waves, rng):
    phases, table = waves
    batches = np.arange(160) % 2
    shifted = table + rng.normal(0, 5, (2, 12))[batches]
    ring = CircularSeriation()
    old = ring.fit_transform(shifted[:120], groups=batches[:120])
    new = ring.transform(shifted[120:], groups=batches[120:])
    assert cs.discordance(np.vstack([old, new])[:, 0].argsort(), phases) < 0.1


def test_without_scikit_learn_the_error_says_how_to_get_it():
    code = "import sys; sys.modules['sklearn'] = None; import circseriation.estimator"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "pip install -U scikit-learn" in done.stderr.splitlines()[-1]
