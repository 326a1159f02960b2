"""The real data sets, which are kept beside the checkout because they belong to their authors."""

import json
from pathlib import Path

import pandas as pd

SHARED = Path(__file__).resolve().parents[2] / "shared"
REAL, SHAPES = SHARED / "real", SHARED / "shapes"


def _meta(name):
    folder = REAL / name if (REAL / name).is_dir() else SHAPES / name
    meta = json.loads((folder / "meta.json").read_text())
    return folder, {"shape": "line" if meta.get("topology") == "linear" else "circle", **meta}


def load(name):
    """(data, options for `seriate`, true phases or positions, or None if there is no order)."""
    folder, meta = _meta(name)
    data = pd.read_csv(next(folder.glob("data.csv*")), index_col=0)
    topology = "linear" if meta["shape"] == "line" else "circular"
    options = {"metric": meta.get("metric"), "topology": topology}
    if meta["kind"] == "similarity":
        options["similarity"] = True
    if meta["shape"] == "neither":
        return data.to_numpy(), options, None
    truth = pd.read_csv(folder / "truth.csv", index_col=0).iloc[:, 0].loc[data.index]
    return data.to_numpy(), options, truth.to_numpy()


def every_set():
    """Yield (name, "circle", "line" or "neither", what `load` gives) for both folders."""
    for meta in [*sorted(REAL.glob("*/meta.json")), *sorted(SHAPES.glob("*/meta.json"))]:
        name = meta.parent.name
        yield name, _meta(name)[1]["shape"], load(name)


def baselines(folder=REAL):
    return pd.read_csv(folder / "baselines.csv", index_col=0)
